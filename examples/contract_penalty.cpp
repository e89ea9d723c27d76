// A delivery contract: a grace period, then a fee and a rate, up to a cap.

#include <algorithm>
#include <cstdint>
#include <cstdio>

#include <flowshop/flowshop.hpp>

namespace {

struct contract {
  flowshop::ticks grace = 2;
  std::int64_t fee = 100;
  std::int64_t rate = 20;
  std::int64_t cap = 300;

  std::int64_t operator()(flowshop::job_id /*job*/, flowshop::ticks late) const {
    return late <= grace ? 0 : std::min(cap, fee + rate * (late - grace));
  }
};

}  // namespace

int main() {
  const flowshop::instance shop({
      {.times = {5, 9, 4}, .due = 18},
      {.times = {8, 3, 6}, .due = 20},
      {.times = {2, 7, 9}, .due = 19},
      {.times = {9, 8, 2}, .due = 24},
      {.times = {4, 4, 7}, .due = 30},
      {.times = {6, 2, 3}, .due = 26},
  });

  flowshop::evaluator coded{shop, flowshop::tardiness{contract{}}, flowshop::standard{}};
  std::printf("as a functor: %jd\n", flowshop::solve(coded).cost);

  // The same terms as data, for when they come from a file.
  const flowshop::piecewise_linear terms{{.after = 2, .step = 100, .slope = 20},
                                         {.after = 12, .slope = 0}};
  flowshop::evaluator tabled{shop, flowshop::tardiness{terms}, flowshop::standard{}};
  std::printf("as pieces: %jd\n", flowshop::solve(tabled).cost);
}

// Prints:
//   as a functor: 600
//   as pieces: 600
