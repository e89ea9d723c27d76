// What the library costs inside an outer loop, each as a ratio to what a user would do without the
// call in question. Times are the least of several trials, and searches are means over seeds.
//
// Usage: embedding [costs] [part] [scenarios] [no-idle]    All by default.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <limits>
#include <set>
#include <string>
#include <vector>

#include <flowshop/flowshop.hpp>

namespace {

using namespace flowshop;
using model_type = any_evaluator<std::int64_t>;
using clock_type = std::chrono::steady_clock;

constexpr std::uint64_t seeds = 3;

// Times from 1 to 99, and due dates from 30% to 90% of a typical makespan.
std::vector<job> make_jobs(std::size_t count, std::size_t machines, std::uint64_t seed = 0) {
  random_source random(count + seed);
  const auto span = static_cast<ticks>(55 * (count + machines));
  std::vector<job> jobs(count);
  for (job& each : jobs) {
    while (each.times.size() < machines) each.times.push_back(random.between(1, 99));
    each.due = random.between(span * 3 / 10, span * 9 / 10);
  }
  return jobs;
}

// From each job to each other, up to 50.
std::vector<machine> make_setups(std::size_t jobs, std::size_t count) {
  random_source random(jobs);
  std::vector<machine> machines(count);
  for (machine& each : machines) {
    each.setups.assign(jobs, std::vector<ticks>(jobs));
    for (std::vector<ticks>& row : each.setups) {
      for (ticks& time : row) time = random.between(1, 50);
    }
  }
  return machines;
}

double microseconds(const std::function<void()>& work) {
  double least = std::numeric_limits<double>::infinity();
  for (int trial = 0; trial < 9; ++trial) {
    const auto began = clock_type::now();
    int calls = 0;
    for (; clock_type::now() - began < std::chrono::milliseconds(20); ++calls) work();
    least = std::min(least, 1e6 * seconds(clock_type::now() - began).count() / calls);
  }
  return least;
}

// All insertions of one job, into another order each time.
double scan_time(std::size_t count, const std::function<void(sequence_view, job_id)>& scan) {
  random_source random(1);
  std::vector<std::vector<job_id>> orders(8, detail::all_jobs(count));
  for (std::vector<job_id>& order : orders) random.shuffle(order);
  std::size_t next = 0;
  return microseconds([&] {
    const sequence_view order = orders[next++ % orders.size()];
    scan(order.subspan(1), order[0]);
  });
}

double scan_time(model_type model) {
  return scan_time(model.shop().job_count(),
                   [&](sequence_view rest, job_id job) { model.insertions(rest, job); });
}

template <class Timing>
void new_costs(const char* name, const instance& shop, const Timing& timing) {
  const evaluator model{shop, tardiness{}, timing};
  const double scan = scan_time(model);
  const auto in_scans = [&](const auto& make) {
    return microseconds([&] { static_cast<void>(make()); }) / scan;
  };
  std::printf(
      "%s: a scan takes %.1f us. In scans: a new evaluator %.1f, a copy %.1f, a new penalty %.1f, "
      "a new due date and weight %.1f\n",
      name, scan, in_scans([&] { return evaluator{shop, tardiness{}, timing}; }),
      in_scans([&] { return model_type(model); }),
      in_scans([&] { return model.with_costs(tardiness{quadratic{}}); }), in_scans([&] {
        return model.with_costs(tardiness{}, {{.job = 7, .due = 900, .tardiness_weight = 3}});
      }));
}

template <class Timing>
void part_of_jobs(const char* name, const Timing& timing) {
  const std::vector<job> jobs = make_jobs(1000, 10);
  std::vector<job_id> ids;
  std::vector<job> chosen;
  for (job_id j = 0; j < jobs.size(); j += 40) {
    ids.push_back(j);
    chosen.push_back(jobs[j]);
  }
  const evaluator whole{instance(jobs), flowtime{}, timing};
  const auto ratio = [&](const auto& search, std::uint64_t iterations) {
    const double part =
        microseconds([&] { solve(whole, search, {.iteration_limit = iterations, .jobs = ids}); });
    return part / microseconds([&] {
             solve(evaluator{instance(chosen), flowtime{}, timing}, search,
                   {.iteration_limit = iterations});
           });
  };
  std::printf(
      "25 of 1,000 jobs, %s, to an instance of those: neh %.2f, iterated_greedy %.2f, "
      "automatic %.2f\n",
      name, ratio(neh{}, 1), ratio(iterated_greedy{}, 100), ratio(automatic{}, 20));
}

// What a user writes without `sum_of`: the sum of the parts' scans, and on that the iterated greedy
// of Ruiz and Stützle with their settings.
class own_loop {
 public:
  explicit own_loop(std::vector<model_type> parts) : parts_(std::move(parts)) {}

  const std::vector<std::int64_t>& insertions(sequence_view sequence, job_id job) {
    sums_.assign(sequence.size() + 1, 0);
    for (model_type& part : parts_) {
      const auto costs = part.insertions(sequence, job);
      for (std::size_t at = 0; at < sums_.size(); ++at) sums_[at] += costs[at];
    }
    return sums_;
  }

  std::int64_t search(seconds time, std::uint64_t seed) {
    constexpr std::size_t removed = 4;
    const auto end = clock_type::now() + time;
    const instance& shop = parts_[0].shop();
    const double temperature = 0.4 * 5 * static_cast<double>(parts_.size());
    random_source random(seed);
    std::vector<job_id> jobs = detail::all_jobs(shop.job_count());
    std::ranges::sort(jobs, {}, [&](job_id j) { return shop.due(j); });
    std::vector<job_id> order;
    std::int64_t cost = 0;
    for (const job_id job : jobs) cost = insert(order, job);
    std::int64_t best = cost;
    while (clock_type::now() < end) {
      std::vector<job_id> next = order;
      random.shuffle(jobs);
      for (std::size_t i = 0; i < removed; ++i) std::erase(next, jobs[i]);
      std::int64_t found = 0;
      for (std::size_t i = 0; i < removed; ++i) found = insert(next, jobs[i]);
      for (std::int64_t before = found + 1; found < before;) {
        before = found;
        for (std::size_t i = 0; i < jobs.size() && clock_type::now() < end; ++i) {
          std::erase(next, jobs[i]);
          found = insert(next, jobs[i]);
        }
      }
      best = std::min(best, found);
      if (random.fraction() >= std::exp(static_cast<double>(cost - found) / temperature)) continue;
      order = next;
      cost = found;
    }
    return best;
  }

 private:
  std::int64_t insert(std::vector<job_id>& order, job_id job) {
    const auto least = std::ranges::min_element(insertions(order, job));
    order.insert(order.begin() + (least - sums_.cbegin()), job);
    return *least;
  }

  std::vector<model_type> parts_;
  std::vector<std::int64_t> sums_;
};

// Each scenario has the times within 30% of the nominal ones.
template <class Objective>
void scenarios(const char* name, std::size_t jobs, std::size_t machines, std::size_t count) {
  constexpr seconds limit{1};
  double ours_scan = std::numeric_limits<double>::infinity();
  double own_scan = ours_scan;
  double mean = 0;
  double worst = -100;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    random_source random(seed);
    std::vector<model_type> parts;
    while (parts.size() < count) {
      std::vector<job> sampled = make_jobs(jobs, machines, seed);
      for (job& each : sampled) {
        for (ticks& time : each.times) time = time * random.between(70, 130) / 100;
      }
      parts.push_back(evaluator{instance(sampled), Objective{}});
    }
    own_loop loop(parts);
    const model_type whole = sum_of(parts);
    ours_scan = std::min(ours_scan, scan_time(whole));
    own_scan = std::min(own_scan, scan_time(jobs, [&](sequence_view rest, job_id job) {
                          loop.insertions(rest, job);
                        }));
    const auto ours = static_cast<double>(solve(whole, {.time_limit = limit, .seed = seed}).cost);
    const double gap = 100 * ((ours / static_cast<double>(loop.search(limit, seed))) - 1);
    mean += gap / seeds;
    worst = std::max(worst, gap);
  }
  std::printf(
      "sum_of %zu x %s at %zu x %zu, to the user's loop: scan %.2f, cost after 1 s %+.2f%% "
      "(worst %+.2f%%)\n",
      count, name, jobs, machines, ours_scan / own_scan, mean, worst);
}

// Times each neighbour in full, a machine at a time, from one table of times.
class scalar_no_idle {
 public:
  explicit scalar_no_idle(const instance& shop) : shop_(shop) {
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      for (job_id j = 0; j < shop.job_count(); ++j) times_.push_back(shop.time(j, k));
    }
  }

  const std::vector<std::int64_t>& insertions(sequence_view rest, job_id job) {
    order_.assign(1, job);
    order_.insert(order_.end(), rest.begin(), rest.end());
    costs_.assign(1, cost());
    for (std::size_t at = 1; at < order_.size(); ++at) {
      std::swap(order_[at - 1], order_[at]);
      costs_.push_back(cost());
    }
    return costs_;
  }

 private:
  std::int64_t cost() {
    ends_.assign(order_.size(), 0);
    for (machine_id k = 0; k < shop_.machine_count(); ++k) {
      const ticks* times = &times_[k * shop_.job_count()];
      ticks free = 0;
      for (std::size_t i = 0; i < order_.size(); ++i) {
        ends_[i] = free = std::max(free, ends_[i]) + times[order_[i]];
      }
      for (std::size_t i = order_.size(); shop_.machines()[k].no_idle && i-- > 1;) {
        ends_[i - 1] = free -= times[order_[i]];
      }
    }
    std::int64_t total = 0;
    for (std::size_t i = 0; i < order_.size(); ++i) {
      total += std::max<ticks>(ends_[i] - shop_.due(order_[i]), 0);
    }
    return total;
  }

  instance shop_;
  std::vector<ticks> times_;
  std::vector<job_id> order_;
  std::vector<ticks> ends_;
  std::vector<std::int64_t> costs_;
};

bool no_idle_insertions(const char* name, bool (*marked)(machine_id)) {
  std::vector<machine> machines(20);
  for (machine_id k = 0; k < machines.size(); ++k) machines[k].no_idle = marked(k);
  const instance shop(make_jobs(100, machines.size()), machines);
  evaluator model{shop, tardiness{}, no_idle{}};
  scalar_no_idle scalar(shop);
  const double plain = scan_time(shop.job_count(), [&](sequence_view rest, job_id job) {
    static_cast<void>(scalar.insertions(rest, job));
  });
  std::printf("no-idle tardiness at 100 x 20, %s: %.1f times a scalar loop\n", name,
              plain / scan_time(model));
  const std::vector<job_id> order = detail::all_jobs(shop.job_count() - 1);
  const auto last = static_cast<job_id>(order.size());
  return std::ranges::equal(model.insertions(order, last), scalar.insertions(order, last));
}

}  // namespace

int main(int argc, char** argv) {
  const std::set<std::string> chosen(argv + 1, argv + argc);
  const auto wanted = [&](const char* name) { return chosen.empty() || chosen.contains(name); };
  if (wanted("costs")) {
    new_costs("standard, 100 x 10", instance(make_jobs(100, 10)), standard{});
    new_costs("set-ups, 100 x 10", instance(make_jobs(100, 10), make_setups(100, 10)),
              with_setups{});
    new_costs("no-wait, 500 x 20", instance(make_jobs(500, 20)), no_wait{});
  }
  if (wanted("part")) {
    part_of_jobs("standard", standard{});
    part_of_jobs("no-wait", no_wait{});
  }
  if (wanted("scenarios")) {
    scenarios<tardiness<>>("tardiness", 50, 10, 50);
    scenarios<tardiness<quadratic>>("squared tardiness", 100, 10, 10);
    scenarios<flowtime<>>("flowtime", 30, 5, 50);
    scenarios<makespan>("makespan", 50, 10, 20);
  }
  const bool agree = !wanted("no-idle") ||
                     (no_idle_insertions("all machines", [](machine_id) { return true; }) &&
                      no_idle_insertions("every third", [](machine_id k) { return k % 3 == 0; }) &&
                      no_idle_insertions("the second", [](machine_id k) { return k == 1; }));
  if (!agree) std::puts("ERROR: the scalar loop gives other costs");
  return agree ? 0 : 1;
}
