#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>
#include <vector>

#include <flowshop/io/table/table.hpp>

namespace flowshop::detail {

/// Refuses what `said` tells, unless the options accept plants.
inline void require_plants(const table& in, const std::string& said) {
  if (in.options.plants) return;
  refuse(said, "; for parallel machines and skipped stages set ", in.flag("plants"));
}

/// The line that a table with a row per operation describes. Machines that a job has at one step
/// are alternatives, and it skips a stage for which it has no row.
class operation_routes {
 public:
  static constexpr std::uint32_t no_row = ~std::uint32_t{0};

  /// Of those `rows`, it takes only the `wanted` items, if there are any.
  operation_routes(table& from, std::span<const std::uint32_t> its_rows,
                   const std::unordered_set<std::string_view>& wanted)
      : in_(from),
        names_(from.find(column_role::job)),
        stations_(from.find(column_role::machine)),
        steps_(from.find(column_role::step)) {
    group_rows(its_rows, wanted);
    if (const column* order = find_order_column()) sort_by(*order);
    for (std::uint32_t k = 0; k < stations_named_.size(); ++k) leaders_.push_back(k);
    for (std::size_t j = 0; j < routes_.size(); ++j) find_alternatives(j);
    const bool labelled = join_by_labels();
    refuse_detours();
    lay_out(order_stages(), labelled);
    if (doubt_gaps() || has_alternatives_) return;
    for (const column* it : in_.all(column_role::ignore)) refuse_hidden_routes(*it);
  }

  std::vector<machine> machines;
  std::vector<std::string_view> names;
  std::vector<std::uint32_t> rows;  ///< By item, then machine.

 private:
  struct operation {
    std::uint32_t row;
    std::uint32_t machine;  // By first appearance.
    std::int64_t step = 0;
    bool alternative = false;  // To the one before.
  };
  using route = std::vector<operation>;

  void group_rows(std::span<const std::uint32_t> all,
                  const std::unordered_set<std::string_view>& wanted) {
    std::unordered_map<std::string_view, std::size_t> items;
    std::unordered_map<std::string_view, std::uint32_t> ids;
    std::string_view name;
    for (const std::uint32_t row : all) {
      // Merged cells leave the name in the job's first row only.
      if (name.empty() || !in_.text(row, *names_).empty()) name = in_.name(row, *names_);
      if (!wanted.empty() && !wanted.contains(name)) continue;
      const std::string_view station = in_.name(row, *stations_);
      const auto [item, fresh] = items.try_emplace(name, items.size());
      const std::uint32_t k = ids.try_emplace(station, ids.size()).first->second;
      check_size(items.size(), ids.size());
      if (fresh) names.push_back(name);
      if (k == stations_named_.size()) stations_named_.emplace_back(station);
      routes_.resize(names.size());
      routes_[item->second].push_back({row, k});
    }
    if (routes_.empty()) refuse("no jobs were found: there is no row of numbers");
  }

  [[nodiscard]] std::string job_name(std::size_t j) const { return "job " + in_quotes(names[j]); }
  [[nodiscard]] bool names_stages() const {
    return steps_ != nullptr && steps_->words.has_word("stage|stages");
  }

  // A stage goes by the first of its machines.
  [[nodiscard]] std::uint32_t stage_of(std::uint32_t machine) const {
    while (leaders_[machine] != machine) machine = leaders_[machine];
    return machine;
  }
  void join(const operation& own, std::uint32_t other) {
    const std::uint32_t first = std::min(stage_of(own.machine), stage_of(other));
    if (stage_of(own.machine) == stage_of(other)) return;
    require_plants(in_, in_.describe(own.row, *steps_) + " has another machine too, " +
                            in_quotes(stations_named_[other]));
    leaders_[stage_of(own.machine)] = first;
    leaders_[stage_of(other)] = first;
    has_alternatives_ = true;
  }

  // A column with one value to a job says something else than its steps.
  void find_alternatives(std::size_t j) {
    route& all = routes_[j];
    const bool staged =
        steps_ != nullptr && (all.front().step != all.back().step || names_stages());
    std::unordered_map<std::uint32_t, std::size_t> seen;
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (const auto [earlier, fresh] = seen.emplace(all[i].machine, all[i].row); !fresh) {
        refuse(in_.describe(all[i].row, *stations_), " also has ", job_name(j), " in ",
               in_.row_place(earlier->second), "; a job visits each machine once");
      }
      all[i].alternative = staged && i > 0 &&
                           in_.cell(all[i].row, steps_->at) == in_.cell(all[i - 1].row, steps_->at);
      if (all[i].alternative) join(all[i], all[i - 1].machine);
    }
  }

  // If each machine is always at one "stage", and no job has a stage in two places, those of one
  // are alternatives.
  bool join_by_labels() {
    if (!names_stages()) return false;
    std::vector<const operation*> firsts(leaders_.size());
    for (const route& all : routes_) {
      std::unordered_set<std::string_view> passed;
      for (const operation& each : all) {
        const operation*& first = firsts[each.machine];
        if (first == nullptr) first = &each;
        const std::string_view label = in_.cell(each.row, steps_->at);
        if (label != in_.cell(first->row, steps_->at)) return false;
        if (!each.alternative && !passed.insert(label).second) return false;
      }
    }
    std::unordered_map<std::string_view, std::uint32_t> stages;
    for (const operation* each : firsts) {
      join(*each, stages.emplace(in_.cell(each->row, steps_->at), each->machine).first->second);
    }
    return true;
  }

  // The column whose numbers give the order: the steps, or machines that are called stages.
  [[nodiscard]] const column* find_order_column() const {
    if (steps_ != nullptr && split_number(in_.text(0, *steps_))) return steps_;
    const std::optional<numbered_name> first = split_number(stations_named_.front());
    const auto alike = [&](const std::string& name) {
      const std::optional<numbered_name> parts = split_number(name);
      return parts && first && parts->stem == first->stem;
    };
    const bool staged = stations_->words.has_word("stage|step|operation|op|seq");
    return staged && std::all_of(stations_named_.begin(), stations_named_.end(), alike) ? stations_
                                                                                        : nullptr;
  }

  void sort_by(const column& order) {
    for (route& operations : routes_) {
      for (operation& each : operations) {
        const std::string_view text = in_.text(each.row, order);
        const cell_value value(text);
        const bool plain = value.kind == value_kind::number;
        const std::optional<numbered_name> parts = plain ? std::nullopt : split_number(text);
        if (plain ? value.either()->places > 0 : !parts) {
          refuse(in_.describe(each.row, order), " must be a step's whole number");
        }
        each.step = plain ? value.either()->digits : parts->number;
      }
      std::sort(operations.begin(), operations.end(), [](const operation& a, const operation& b) {
        return std::pair(a.step, a.row) < std::pair(b.step, b.row);
      });
    }
  }

  [[noreturn]] void refuse_job_shop(std::size_t row, const column& it, const std::string& other,
                                    const std::string& remedy) const {
    refuse(in_.describe(row, it), " comes at another step than for ", other,
           ", so this is a job shop; in a flow shop all jobs take one route. If they do, ", remedy);
  }
  [[noreturn]] void refuse_detour(std::size_t row, const std::string& other) const {
    refuse_job_shop(
        row, *stations_, other,
        steps_ != nullptr ? "correct the steps" : "sort the rows by it or add a column \"step\"");
  }

  // Calls `each(before, after)` for the operations that follow each other in a job.
  void for_each_step(callback<void(const operation&, const operation&)> each) const {
    for (const route& all : routes_) {
      for (std::size_t i = 1; i < all.size(); ++i) {
        if (!all[i].alternative) each(all[i - 1], all[i]);
      }
    }
  }

  // Every route must keep the order of the longest.
  void refuse_detours() const {
    const auto longest = std::ranges::max_element(routes_, {}, &route::size);
    std::vector<std::optional<std::size_t>> positions(leaders_.size());
    for (std::size_t i = 0; i < longest->size(); ++i)
      positions[stage_of((*longest)[i].machine)] = i;
    for_each_step([&](const operation& before, const operation& after) {
      const std::optional<std::size_t> next = positions[stage_of(after.machine)];
      if (!next || next > positions[stage_of(before.machine)]) return;
      refuse_detour(before.row, job_name(static_cast<std::size_t>(longest - routes_.begin())));
    });
  }

  // An order of the stages that all routes keep. Where they leave it open, any will do.
  [[nodiscard]] std::vector<std::uint32_t> order_stages() const {
    std::vector<std::vector<std::uint32_t>> later(leaders_.size());
    std::vector<std::size_t> earlier(leaders_.size());
    for_each_step([&](const operation& before, const operation& after) {
      later[stage_of(before.machine)].push_back(stage_of(after.machine));
      ++earlier[stage_of(after.machine)];
    });
    std::vector<std::uint32_t> order;
    for (std::uint32_t k = 0; k < leaders_.size(); ++k) {
      if (leaders_[k] == k && earlier[k] == 0) order.push_back(k);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const std::uint32_t next : later[order[i]]) {
        if (--earlier[next] == 0) order.push_back(next);
      }
    }
    for_each_step([&](const operation& before, const operation& /*after*/) {
      if (earlier[stage_of(before.machine)] > 0) refuse_detour(before.row, "the other jobs");
    });
    return order;
  }

  void lay_out(const std::vector<std::uint32_t>& order, bool labelled) {
    std::vector<std::vector<std::uint32_t>> members(leaders_.size());
    for (std::uint32_t k = 0; k < leaders_.size(); ++k) members[stage_of(k)].push_back(k);
    std::vector<std::size_t> places(leaders_.size());
    for (const std::uint32_t stage : order) {
      for (const std::uint32_t k : members[stage]) {
        places[k] = machines.size();
        machines.push_back({.name = stations_named_[k]});
        if (members[stage].size() > 1) machines.back().stage = stations_named_[stage];
      }
    }
    rows.resize(routes_.size() * machines.size(), no_row);
    for (std::size_t j = 0; j < routes_.size(); ++j) {
      for (const operation& each : routes_[j]) {
        rows[(j * machines.size()) + places[each.machine]] = each.row;
        std::string& stage = machines[places[each.machine]].stage;
        if (!labelled || stage.empty()) continue;
        stage = in_.cell(each.row, steps_->at);
        if (all_digits(stage)) stage.insert(0, "stage ");
      }
    }
  }

  // Returns whether a job lacks a machine. One such job alone, or a machine with one job, may be a
  // slip.
  bool doubt_gaps() {
    constexpr std::size_t several = 4;
    std::vector<std::size_t> jobs_on(machines.size());
    std::size_t partial = 0;
    std::string first;
    for (std::size_t j = 0; j < routes_.size(); ++j) {
      const std::span<const std::uint32_t> own(&rows[j * machines.size()], machines.size());
      for (machine_id k = 0; k < own.size(); ++k) jobs_on[k] += own[k] != no_row ? 1U : 0U;
      if (routes_[j].size() == own.size() || partial++ > 0) continue;
      const auto k = static_cast<machine_id>(std::ranges::find(own, no_row) - own.begin());
      const std::size_t row = routes_[j].back().row;
      first = message({in_.row_place(row), ": ", job_name(j), " has no row for machine ",
                       in_quotes(machines[k].name)});
      const std::string_view cut = in_.if_cut_off(row, stations_->at);
      require_plants(in_, first + std::string(cut));
    }
    if (partial == 0) return false;
    in_.log.note("a job does not use a machine for which it has no row");
    if (partial == 1) in_.log.warn(first, ", and so does not use it; all other jobs do");
    for (machine_id k = 0; k < machines.size() && routes_.size() >= several; ++k) {
      if (jobs_on[k] > 1) continue;
      in_.log.warn("only one job uses machine ", in_quotes(machines[k].name), "; is it misspelt?");
    }
    return true;
  }

  // A column under an unknown header may hold the real machines, or the real steps: a few values,
  // none of them twice in a job. Then all jobs must have them in one order.
  void refuse_hidden_routes(const column& it) const {
    if (it.stated || (it.rule != nullptr && it.rule->role != column_role::job &&
                      it.rule->role != column_role::time))
      return;
    std::unordered_map<std::string_view, std::size_t> last_job;
    std::optional<std::size_t> detour;
    for (std::size_t j = 0; j < routes_.size(); ++j) {
      for (std::size_t k = 0; k < routes_[j].size(); ++k) {
        const std::string_view value = in_.cell(routes_[j][k].row, it.at);
        const auto [seen, fresh] = last_job.emplace(value, j);
        if (value.empty() || (!fresh && std::exchange(seen->second, j) == j)) return;
        if (!detour && value != in_.cell(routes_[0][k].row, it.at)) detour = routes_[j][k].row;
      }
    }
    const std::size_t values = last_job.size();
    if (!detour || 2 * values > in_.row_count() || values >= 2 * routes_[0].size()) return;
    refuse_job_shop(*detour, it, job_name(0), "give " + it.way_out);
  }

  table& in_;
  const column* names_;
  const column* stations_;
  const column* steps_;
  std::vector<std::string> stations_named_;
  std::vector<std::uint32_t> leaders_;  // By machine: an earlier one of its stage, or itself.
  bool has_alternatives_ = false;
  std::vector<route> routes_;
};

}  // namespace flowshop::detail
