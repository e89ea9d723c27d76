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

  instance_file finish(file_format format) && {
    return {.shop = instance(std::move(jobs), std::move(machines)),
            .units = {times_.decimals, weights_.decimals},
            .format = format,
            .notes = std::move(notes),
            .warnings = std::move(warnings)};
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
      if (finer) rescale(unit, factor);
      unit.decimals = std::max(unit.decimals, value.places);
    }
    unit.largest = std::max(unit.largest, std::abs(value.digits));
    return nullptr;
  }

  // It runs at most `limits::decimals` times a scale, so reading stays linear.
  void rescale(const scale& unit, std::int64_t factor) {
    if (&unit == &weights_) {
      for (job& each : jobs) {
        each.tardiness_weight *= factor;
        each.earliness_weight *= factor;
      }
      return;
    }
    for (machine& each : machines) each.ready *= factor;
    for (job& each : jobs) {
      for (ticks& time : each.times) time *= factor;
      for (ticks& lag : each.lags) lag *= factor;
      if (each.due) *each.due *= factor;
      each.release *= factor;
    }
  }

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
