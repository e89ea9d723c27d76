// Every rank runs every test. CHECK, never REQUIRE: a rank that left a test would block the others.

#include <doctest/doctest.h>
#include <mpi.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <thread>
#include <vector>

#include <flowshop/ext/mpi.hpp>
#include <flowshop/generate/recipes.hpp>
#include <flowshop/generate/taillard.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/plant.hpp>

using namespace flowshop;

namespace {

using cost = std::int64_t;
using model = any_evaluator<cost>;

int own_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

int last_rank() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size - 1;
}

template <class Search>
mpi::result<cost> solve_on_all(const model& problem, const Search& search,
                               const solve_options<cost>& options = {},
                               const mpi::checkpointing& checkpoint = {}) {
  mpi::result<cost> best = mpi::solve(MPI_COMM_WORLD, problem, search, options, checkpoint);
  std::vector<job_id> first = best.sequence;
  MPI_Bcast(first.data(), static_cast<int>(first.size()), MPI_UINT32_T, 0, MPI_COMM_WORLD);
  CHECK(best.sequence == first);
  CHECK(model(problem).cost(best.sequence) == best.cost);
  return best;
}

model shortest(const instance& shop) { return evaluator{shop, makespan{}, standard{}}; }
model ta011() { return shortest(taillard_instance(20, 10, 587595453)); }
model just_in_time() {
  const instance lags = generate(exact_lags_recipe{.jobs = 13, .machines = 4, .range = 0.25}, 7);
  return evaluator{lags, earliness_tardiness{linear{}}, idle_inserted{exact_lags{}}};
}

// A checkpoint that only rank 0 touches.
struct state_file {
  state_file() = default;
  state_file(const state_file&) = delete;
  state_file& operator=(const state_file&) = delete;
  ~state_file() { std::filesystem::remove(path); }

  std::string path = std::filesystem::temp_directory_path() /
                     ("flowshop-test-" + std::to_string(getpid()) + ".state");
};

// Offers one sequence on the last rank, and on every rank waits until it has one that good.
struct gift {
  std::vector<job_id> sequence;
  bool gives = own_rank() == last_rank();

  void run(search_context<cost>& context) const {
    if (gives) context.offer(sequence);
    const cost awaited = context.evaluator().cost(sequence);
    while (!context.should_stop() && context.best().cost > awaited) std::this_thread::yield();
  }
};

}  // namespace

TEST_CASE("all ranks together prove the serial optimum in every kind of tree") {
  const branch_and_bound weak{.bounds = {.time_indexed = false, .subsets = false}};
  const std::vector<model> models{
      ta011(), evaluator{taillard_instance(50, 20, 1539989115), makespan{}, no_wait{}},
      just_in_time()};
  for (const model& each : models) {
    const cost optimum = solve(each, branch_and_bound{}).cost;
    for (const auto& best :
         {solve_on_all(each, branch_and_bound{}), solve_on_all(each, weak, {.threads = 2})}) {
      CHECK(best.cost == optimum);
      CHECK(best.status == status::optimal);
    }
  }
}

TEST_CASE("no subtree is lost between ranks or in a checkpoint") {
  const std::vector<job_id> optimal = solve(ta011(), branch_and_bound{}).sequence;
  const std::uint64_t nodes = solve(ta011(), branch_and_bound{}, {.start = optimal}).nodes;
  for (const tree_order order : {tree_order::best_first, tree_order::depth_first}) {
    CHECK(solve_on_all(ta011(), branch_and_bound{order}, {.start = optimal}).nodes == nodes);

    const state_file file;
    const auto part = solve_on_all(ta011(), branch_and_bound{order},
                                   {.iteration_limit = 9, .start = optimal}, {file.path});
    CHECK(part.status == status::feasible);
    CHECK(part.stopped_by == stop_reason::iteration_limit);
    const auto rest = solve_on_all(ta011(), branch_and_bound{order}, {}, {file.path});
    CHECK(rest.lower_bound == 1582);
    CHECK(part.nodes + rest.nodes == nodes);
    CHECK(solve_on_all(ta011(), branch_and_bound{order}, {}, {file.path}).nodes == 0);
  }
}

TEST_CASE("a checkpoint that does not fit is refused on all ranks, and left as it is") {
  const state_file file;
  const auto resume = [&](const model& problem, const branch_and_bound& search) {
    return solve_on_all(problem, search, {.iteration_limit = 1}, {file.path});
  };
  const instance shop = ta011().shop();
  resume(ta011(), {});
  CHECK_THROWS_WITH(resume(shortest(taillard_instance(20, 10, 1)), {}),
                    doctest::Contains("another instance or model"));
  CHECK_THROWS_WITH(resume(evaluator{shop, makespan{}, no_wait{}}, {}),
                    doctest::Contains("another instance or model"));
  CHECK_THROWS_WITH(resume(ta011(), {.bounds = {.machine = false}}),
                    doctest::Contains("other bounds"));
  CHECK(resume(ta011(), {}).nodes > 0);
  if (own_rank() == 0)
    std::filesystem::resize_file(file.path, std::filesystem::file_size(file.path) - 1);
  CHECK_THROWS_WITH(resume(ta011(), {}), doctest::Contains("damaged or cut off"));
  if (own_rank() == 0) std::ofstream(file.path) << "job,time\n";
  CHECK_THROWS_WITH(resume(ta011(), {}), doctest::Contains("not a checkpoint"));
  CHECK_THROWS_WITH(solve_on_all(ta011(), branch_and_bound{}, {}, {file.path + ".d/state"}),
                    doctest::Contains("cannot write the checkpoint"));
}

TEST_CASE("ranks prove a real line, and its checkpoint knows every rule") {
  const instance plain = generate(just_in_time_recipe{.jobs = 9, .machines = 3}, 5);
  const auto line_with = [&](int change) -> model {
    std::vector<job> jobs(plain.jobs().begin(), plain.jobs().end());
    for (std::size_t j = 0; j < jobs.size(); ++j) jobs[j].family = j % 2 == 0 ? "even" : "odd";
    jobs[1].max_lags = {change == 1 ? 31 : 30, std::nullopt};
    jobs[2].after = {change == 2 ? "5" : "4"};
    jobs[3].deadline = change == 3 ? 1 : 500;
    const std::vector<machine> machines{{.setups = {{0, change == 4 ? 21 : 20}, {35, 0}}},
                                        {.buffer = change == 5 ? 2 : 1},
                                        {.breaks = {{200, 260}}, .resumes = change == 6}};
    return evaluator{instance(jobs, machines, {"even", "odd"}), tardiness{}, real_line{}};
  };
  const state_file file;
  solve_on_all(line_with(0), branch_and_bound{}, {.iteration_limit = 1}, {file.path});
  for (int change = 1; change <= 6; ++change) {
    CHECK_THROWS_WITH(solve_on_all(line_with(change), branch_and_bound{}, {}, {file.path}),
                      doctest::Contains("another instance or model"));
  }
  const auto best = solve_on_all(line_with(0), branch_and_bound{}, {}, {file.path});
  CHECK(best.status == status::optimal);
  CHECK(best.cost == solve(line_with(0), branch_and_bound{}).cost);

  const auto none = mpi::solve(MPI_COMM_WORLD, line_with(3), branch_and_bound{});
  CHECK(none.status == status::infeasible);
  CHECK(none.missed == std::vector<job_id>{3});
}

TEST_CASE("islands share a plan, and resume from its checkpoint") {
  const auto on_lines = [](std::size_t lines, std::int64_t fee) {
    const std::vector<plant_job> optional(20, {.rejection_cost = fee});
    return plan_evaluator(plant(ta011().shop(), lines, optional), flowtime{});
  };
  const state_file file;
  const auto run = [&](const plan_evaluator<cost>& works, std::uint64_t iterations) {
    return mpi::solve(MPI_COMM_WORLD, works, iterated_greedy{}, {.iteration_limit = iterations},
                      {file.path});
  };
  const auto best = run(on_lines(3, 650), 200);
  CHECK(on_lines(3, 650).cost(best.sequence) == best.cost);
  CHECK_FALSE(best.sequence.rejected.empty());
  cost first = best.cost;
  MPI_Bcast(&first, 1, MPI_INT64_T, 0, MPI_COMM_WORLD);
  CHECK(best.cost == first);
  CHECK(run(on_lines(3, 650), 0).sequence == best.sequence);
  CHECK_THROWS_WITH(run(on_lines(2, 650), 1), doctest::Contains("another instance or model"));
  CHECK_THROWS_WITH(run(on_lines(3, 651), 1), doctest::Contains("another instance or model"));
}

TEST_CASE("checkpoints of release 0.1 resume to the same optimum") {
  const auto resume = [](const char* name, const model& problem) {
    const state_file file;
    std::filesystem::copy_file(std::filesystem::path(FLOWSHOP_CHECKPOINTS) / name, file.path);
    const auto best = solve_on_all(problem, branch_and_bound{}, {}, {file.path});
    CHECK(best.status == status::optimal);
    return best.cost;
  };
  // Its best schedule costs 1596, and the optimum is in one of its open subtrees.
  CHECK(resume("ta011.state", ta011()) == 1582);
  CHECK(resume("just_in_time.state", just_in_time()) == 2223);
}

TEST_CASE("a checkpoint stays a link, and cannot be a device") {
  const state_file file;
  const std::string link = file.path + ".link";
  std::filesystem::create_symlink(file.path, link);
  solve_on_all(ta011(), branch_and_bound{}, {.iteration_limit = 1}, {link});
  CHECK(std::filesystem::is_symlink(link));
  CHECK(std::filesystem::exists(file.path) == (own_rank() == 0));
  std::filesystem::remove(link);
  CHECK_THROWS_WITH(solve_on_all(ta011(), branch_and_bound{}, {}, {"/dev/null"}),
                    doctest::Contains("must be a file"));
}

TEST_CASE("a schedule that one island finds reaches the others while they search") {
  const state_file file;
  const gift search{solve(ta011(), branch_and_bound{}).sequence};
  const auto best = solve_on_all(ta011(), search, {.threads = 2}, {file.path});
  CHECK(best.cost == 1582);
  CHECK(best.status == status::feasible);
  CHECK(best.stopped_by == stop_reason::finished);
  CHECK(solve_on_all(ta011(), iterated_greedy{}, {.iteration_limit = 0}, {file.path}).cost == 1582);
}

TEST_CASE("each island has its own iterations") {
  const auto best = solve_on_all(ta011(), iterated_greedy{}, {.iteration_limit = 30});
  CHECK(best.iterations == 30 * (last_rank() + 1));
  CHECK(best.stopped_by == stop_reason::iteration_limit);
}

TEST_CASE("a stop on one rank stops all, and nothing is called optimal") {
  const model hard = shortest(taillard_instance(50, 20, 1539989115));
  std::stop_source source;
  if (own_rank() == last_rank()) source.request_stop();
  const solve_options<cost> options{.time_limit = seconds{1000}, .stop = source.get_token()};
  for (const auto& best : {solve_on_all(hard, branch_and_bound{}, options),
                           solve_on_all(hard, iterated_greedy{}, options)}) {
    CHECK(best.status == status::feasible);
    CHECK(best.stopped_by == stop_reason::requested);
  }
}

TEST_CASE("an exception on one rank is thrown on all") {
  const bool throws = own_rank() == last_rank();
  const auto observe = [&](const result<cost>& best) {
    if (throws && (best.lower_bound > 1560 || best.cost < 1620)) throw std::range_error("enough");
  };
  const solve_options<cost> options{.time_limit = seconds{1000}, .observer = observe};
  CHECK_THROWS_WITH(solve_on_all(ta011(), branch_and_bound{}, options),
                    doctest::Contains("enough"));
  CHECK_THROWS_WITH(solve_on_all(ta011(), iterated_greedy{}, options), doctest::Contains("enough"));
  CHECK_THROWS_WITH(
      solve_on_all(ta011(), iterated_greedy{}, {.start = std::vector<job_id>(throws ? 1 : 0)}),
      doctest::Contains("leaves out job"));
}

TEST_CASE("ranks with different instances are refused, unless their communicators differ too") {
  const model own = shortest(taillard_instance(8, 4, 1 + (own_rank() % 2)));
  if (last_rank() > 0) {
    CHECK_THROWS_WITH(solve_on_all(own, branch_and_bound{}),
                      doctest::Contains("rank 1 has another"));
  }
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, own_rank() % 2, 0, &half);
  CHECK(mpi::solve(half, own, branch_and_bound{}).cost == solve(own, branch_and_bound{}).cost);
  MPI_Comm_free(&half);
}

// program_test.sh runs this, and then resumes.
TEST_CASE("a rank is killed midway" * doctest::skip()) {
  if (own_rank() == 0) std::ofstream("ta011.json") << instance_json(ta011().shop());
  const bool dies = own_rank() == last_rank();
  const auto observe = [&](const result<cost>& /*best*/) {
    std::error_code missing;
    const std::uintmax_t bytes = std::filesystem::file_size("proof.state", missing);
    if (dies && !missing && bytes > 1000) CHECK(std::raise(SIGKILL) == 0);
  };
  solve_on_all(ta011(), branch_and_bound{}, {.observer = observe}, {"proof.state", seconds{0}});
}

int main(int argc, char** argv) {
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  doctest::Context tests(argc, argv);
  tests.setOption("minimal", own_rank() != 0);
  const int code = tests.run();
  MPI_Finalize();
  return code;
}
