#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <flowshop/io/decimal.hpp>
#include <flowshop/io/instance_file.hpp>
#include <flowshop/io/term_fields.hpp>
#include <flowshop/model/error.hpp>
#include <flowshop/model/instance.hpp>
#include <flowshop/model/limits.hpp>

namespace flowshop::detail {

enum class quantity : std::uint8_t { time, due, weight };

/// Collects what a reader finds, in the coarsest units in which every number is whole.
class instance_builder {
 public:
  std::vector<job> jobs;
  std::vector<machine> machines;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

  instance_builder() = default;

  /// Goes on with a file that has been read.
  explicit instance_builder(instance_file file)
      : jobs(file.shop.jobs().begin(), file.shop.jobs().end()),
        machines(file.shop.machines().begin(), file.shop.machines().end()),
        notes(std::move(file.notes)),
        warnings(std::move(file.warnings)),
        terms_(std::move(file.terms)),
        times_{file.units.time_decimals},
        weights_{file.units.weight_decimals} {
    for (scale* unit : {&times_, &weights_}) {
      for_each_value(*unit, [&](std::int64_t value) {
        unit->largest = std::max(unit->largest, std::abs(value));
      });
    }
  }

  [[nodiscard]] int time_decimals() const { return times_.decimals; }

  job& add_job() {
    const std::int64_t one = power_of_ten(weights_.decimals);
    return jobs.emplace_back(job{.tardiness_weight = one, .earliness_weight = one});
  }

  /// `value` in the present units. Store it in `jobs` or `machines` before the next call, which
  /// may rescale them. `describe()` gives the place and the text of the value for a message.
  template <class Describe>
  std::int64_t scaled(std::optional<decimal> value, quantity kind, const Describe& describe) {
    if (!value) throw invalid_input(describe() + " is not a number");
    if (value->digits < 0 && kind != quantity::due) {
      throw invalid_input(describe() + " is negative; only a due date may be");
    }
    scale& unit = kind == quantity::weight ? weights_ : times_;
    if (const char* fault = admit(*value, unit)) throw limit_exceeded(describe() + fault);
    return value->digits;
  }

  /// Gives `value` to a term of `owner`, which is one of `jobs`. The rest is as for `scaled`.
  template <class Describe>
  void set_term(const job& owner, const term_field& field, std::optional<decimal> value,
                const Describe& describe) {
    const std::int64_t whole =
        scaled(value, field.is_time ? quantity::time : quantity::weight, describe);
    terms_.resize(jobs.size());
    terms_[static_cast<std::size_t>(&owner - jobs.data())].*field.member = whole;
  }

  instance_file finish(file_format format) && {
    if (!terms_.empty()) terms_.resize(jobs.size());
    instance_file file{.shop = instance(std::move(jobs), std::move(machines)),
                       .units = {times_.decimals, weights_.decimals},
                       .format = format,
                       .notes = std::move(notes),
                       .warnings = std::move(warnings),
                       .terms = std::move(terms_)};
    check_terms(file);
    return file;
  }

 private:
  struct scale {
    int decimals = 0;
    std::int64_t largest = 1;
  };

  // Brings `value` and everything stored to one scale, or says why that cannot be.
  const char* admit(decimal& value, scale& unit) {
    static_assert(limits::decimals == 9 && limits::value == power_of_ten(15));
    if (value.places > limits::decimals) return " is past the limit of 9 decimals; round it";
    if (std::abs(value.digits) > limits::value) return " is past the limit of 15 digits";
    if (value.places != unit.decimals) {
      const bool finer = value.places > unit.decimals;
      const std::int64_t factor = power_of_ten(std::abs(value.places - unit.decimals));
      std::int64_t& growing = finer ? unit.largest : value.digits;
      if (std::abs(growing) > limits::value / factor) {
        return " and the other values together pass the limit of 15 digits; use fewer decimals";
      }
      growing *= factor;
      // At most `limits::decimals` times a scale, so reading stays linear.
      if (finer) for_each_value(unit, [&](std::int64_t& stored) { stored *= factor; });
      unit.decimals = std::max(unit.decimals, value.places);
    }
    unit.largest = std::max(unit.largest, std::abs(value.digits));
    return nullptr;
  }

  template <class Visit>
  void for_each_value(const scale& unit, const Visit& visit) {
    for (contract_terms& each : terms_) {
      for (const term_field& field : term_fields) {
        if (field.is_time == (&unit == &times_) && each.*field.member) visit(*(each.*field.member));
      }
    }
    if (&unit == &weights_) {
      for (job& each : jobs) {
        visit(each.tardiness_weight);
        visit(each.earliness_weight);
      }
      return;
    }
    for (machine& each : machines) visit(each.ready);
    for (job& each : jobs) {
      for (ticks& time : each.times) visit(time);
      for (ticks& lag : each.lags) visit(lag);
      if (each.due) visit(*each.due);
      visit(each.release);
    }
  }

  std::vector<contract_terms> terms_;
  scale times_;
  scale weights_;
};

/// Runs `read`, and puts `place` before the message of what it throws.
template <class Read>
auto with_place(const std::string& place, const Read& read) {
  try {
    return read();
  } catch (const invalid_input& fault) {
    throw invalid_input(place + ": " + fault.what());
  } catch (const limit_exceeded& fault) {
    throw limit_exceeded(place + ": " + fault.what());
  }
}

}  // namespace flowshop::detail
