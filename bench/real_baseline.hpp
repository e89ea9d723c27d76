#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <flowshop/model/instance.hpp>

namespace bench {

enum class line_rule : std::uint8_t { setups, lags, buffers, breaks };

/// All insertions of a job under linear tardiness on a line with just one rule, as one would write
/// them without the library: flat 32-bit tables, and the states along the sequence computed once.
template <line_rule Rule>
class real_baseline {
 public:
  using job_id = flowshop::job_id;

  real_baseline(const flowshop::instance& shop, flowshop::sequence_view sequence)
      : machines_(shop.machine_count()),
        families_(shop.families().size()),
        // A front, then by machine its next break or, in a ring, the last jobs' starts.
        width_(machines_ *
               (Rule == line_rule::buffers ? 1 + ring : (Rule == line_rule::breaks ? 2 : 1))),
        sequence_(sequence.begin(), sequence.end()),
        heads_((sequence.size() + 1) * width_),
        state_(width_),
        costs_(sequence.size() + 1) {
    read_jobs(shop);
    read_machines(shop);
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      std::copy_n(&heads_[i * width_], width_, &heads_[(i + 1) * width_]);
      advance(&heads_[(i + 1) * width_], i, family_before(i), sequence[i]);
    }
  }

  std::span<const std::int64_t> tardiness(job_id job) {
    std::int64_t before = 0;
    for (std::size_t at = 0; at <= sequence_.size(); ++at) {
      std::copy_n(&heads_[at * width_], width_, state_.data());
      std::int64_t cost = before;
      std::size_t last = family_before(at);
      for (std::size_t i = at; i <= sequence_.size(); ++i) {
        const job_id next = i == at ? job : sequence_[i - 1];
        cost += std::max(0, advance(state_.data(), i, last, next) - dues_[next]);
        last = family_[next];
      }
      costs_[at] = cost;
      if (at == sequence_.size()) break;
      before += std::max(0, heads_[((at + 1) * width_) + machines_ - 1] - dues_[sequence_[at]]);
    }
    return costs_;
  }

 private:
  static constexpr std::size_t ring = 4;  // More than any buffer's places.
  static constexpr int never = 1 << 30;

  void read_jobs(const flowshop::instance& shop) {
    for (job_id j = 0; j < shop.job_count(); ++j) {
      const flowshop::job& data = shop.jobs()[j];
      dues_.push_back(static_cast<int>(shop.due(j)));
      family_.push_back(shop.family(j));
      for (std::size_t k = 0; k < machines_; ++k) {
        const bool lag = k < data.min_lags.size();
        times_.push_back(static_cast<int>(data.times[k]));
        least_.push_back(lag ? static_cast<int>(data.min_lags[k]) : 0);
        most_.push_back(lag ? static_cast<int>(data.max_lags[k].value_or(never)) : 0);
      }
    }
  }

  void read_machines(const flowshop::instance& shop) {
    setups_.resize((families_ + 1) * families_ * machines_);
    for (std::size_t k = 0; k < machines_; ++k) {
      const flowshop::machine& data = shop.machines()[k];
      for (std::size_t i = 0; i < data.setups.size() * families_; ++i) {
        setups_[(i * machines_) + k] = static_cast<int>(data.setups[i / families_][i % families_]);
      }
      places_.push_back(data.buffer.value_or(0));
      resumes_.push_back(data.resumes ? 1 : 0);
      if (Rule == line_rule::breaks) heads_[machines_ + k] = static_cast<int>(edges_.size());
      for (const auto [from, to] : data.breaks) {
        edges_.insert(edges_.end(), {static_cast<int>(from), static_cast<int>(to)});
      }
      edges_.insert(edges_.end(), {never, never});
    }
  }

  [[nodiscard]] std::size_t family_before(std::size_t position) const {
    return position == 0 ? families_ : family_[sequence_[position - 1]];
  }

  int advance(int* state, std::size_t position, std::size_t last, job_id job) const {
    const std::size_t machines = machines_;
    const int* times = &times_[job * machines];
    int clock = 0;
    if constexpr (Rule == line_rule::setups) {
      const int* setups = &setups_[((last * families_) + family_[job]) * machines];
      for (std::size_t k = 0; k < machines; ++k) {
        state[k] = clock = std::max(clock, state[k] + setups[k]) + times[k];
      }
    } else if constexpr (Rule == line_rule::lags) {
      const int* least = &least_[job * machines];
      const int* most = &most_[job * machines];
      for (std::size_t k = 0; k < machines; ++k) {
        state[k] = std::max(clock, state[k]) + times[k];
        clock = state[k] + least[k];
      }
      for (std::size_t k = machines - 1; k-- > 0;) {
        state[k] = std::max(state[k], state[k + 1] - times[k + 1] - most[k]);
      }
    } else if constexpr (Rule == line_rule::buffers) {
      for (std::size_t k = 0; k < machines; ++k) {
        int* starts = state + machines + (k * ring);
        const int start = starts[position % ring] = std::max(clock, state[k]);
        if (k > 0) state[k - 1] = std::max(clock, starts[(position - places_[k - 1]) % ring]);
        state[k] = clock = start + times[k];
      }
    } else {
      for (std::size_t k = 0; k < machines; ++k) {
        const int start = std::max(clock, state[k]);
        state[k] = clock = work(start, times[k], resumes_[k] != 0, state[machines + k]);
      }
    }
    return state[machines - 1];
  }

  int work(int start, int time, bool resumes, int& next) const {
    int end = start + time;
    for (; edges_[static_cast<std::size_t>(next)] < end; next += 2) {
      const int* edge = &edges_[static_cast<std::size_t>(next)];
      if (edge[1] <= start) continue;
      end = resumes && start < edge[0] ? end + edge[1] - edge[0] : (start = edge[1]) + time;
    }
    return end;
  }

  std::size_t machines_;
  std::size_t families_;
  std::size_t width_;
  std::vector<job_id> sequence_;
  std::vector<int> heads_;
  std::vector<int> state_;
  std::vector<std::int64_t> costs_;
  std::vector<int> dues_, times_, least_, most_, setups_, edges_, resumes_;
  std::vector<std::size_t> family_, places_;
};

}  // namespace bench
