#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <flowshop/ext/json/walk.hpp>
#include <flowshop/io/read_plan.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop::detail {

/// The names in a result. Other keys are passed over, since later releases may add to it.
class json_result final : public json_walk {
 public:
  std::vector<std::string> sequence;
  named_plan plan;

 private:
  void visit(const json_value& value) override {
    if (depth() == 0) return;
    if (key(0) == "sequence") return add(value, 1, sequence);
    if (key(0) == "rejected") return add(value, 1, plan.rejected);
    if (key(0) != "plan") return;
    if (depth() == 1) return value.expect(json_kind::object);
    if (depth() == 2) {
      check_line_count(plan.lines.size() + 1);
      plan.lines.push_back({key(1), {}});
    }
    add(value, 2, plan.lines.back().second);
  }

  void add(const json_value& value, std::size_t list_depth, std::vector<std::string>& names) const {
    if (depth() == list_depth) return value.expect(json_kind::array);
    if (value.kind != json_kind::number) value.expect(json_kind::string);
    check_size(names.size() + 1, 1);
    names.emplace_back(value.text);
  }
};

}  // namespace flowshop::detail
