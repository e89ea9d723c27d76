// `flowshop solve` on a cluster: mpirun -n 4 flowshop_mpi solve jobs.csv --time-limit 60

#include <mpi.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

#include <flowshop/ext/mpi.hpp>
#include <flowshop/io/read.hpp>
#include <flowshop/search/automatic.hpp>
#include <flowshop/support/cores.hpp>
#include <flowshop/support/write_file.hpp>

#include "exact_searches.hpp"
#include "monitor.hpp"
#include "report.hpp"
#include "terminal.hpp"

namespace flowshop::cli {
namespace {

int own_rank() {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

// Throws on all ranks if `step` throws on any, as when one node cannot see the file.
template <class Step>
void together(const Step& step) {
  constexpr int nobody = 1 << 30;
  constexpr int longest = 2000;
  std::string message;
  int failed = nobody;
  try {
    step();
  } catch (const std::exception& fault) {
    failed = own_rank();
    message = (failed == 0 ? "" : "rank " + std::to_string(failed) + ": ") + fault.what();
  }
  MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
  if (failed == nobody) return;
  message.resize(longest);
  MPI_Bcast(message.data(), longest, MPI_CHAR, failed, MPI_COMM_WORLD);
  throw error(message.substr(0, message.find('\0')));
}

// mpirun gives its standard input to rank 0 alone. This gives every rank a copy as its own.
void share_standard_input() {
  detail::rank_group group(MPI_COMM_WORLD);
  if (group.size() == 1) return;
  std::string bytes;
  together([&] {
    if (group.rank() == 0) bytes = detail::parse_file("-", [](std::string all) { return all; });
  });
  group.broadcast(bytes, 0);
  together([&] {
    std::FILE* copy = std::tmpfile();
    int cause = copy == nullptr ? errno : detail::write_all(fileno(copy), bytes);
    if (cause == 0 &&
        (dup2(fileno(copy), STDIN_FILENO) < 0 || std::fseek(stdin, 0, SEEK_SET) != 0)) {
      cause = errno;
    }
    if (copy != nullptr) std::fclose(copy);
    if (cause == 0) return;
    throw error("cannot keep a copy of standard input: " + std::generic_category().message(cause));
  });
}

template <class Evaluator, class Solution = detail::solution_of<Evaluator>>
mpi::result<cost, Solution> search(const arguments& given, const problem& task,
                                   const Evaluator& model) {
  const std::string name = given.text("--search").value_or("auto");
  solve_options<cost, Solution> options;
  mpi::checkpointing checkpoint{.file = given.text("--checkpoint").value_or("")};
  std::optional<monitor> attendant;
  together([&] {
    for (const option& each : branch_and_bound_options()) {
      if (!given.has(each.name) || name == "branch-and-bound") continue;
      throw invalid_input(each.name + " is not for --search " + name +
                          ", but for branch-and-bound");
    }
    if (const auto every = given.number("--checkpoint-every")) {
      if (checkpoint.file.empty()) throw invalid_input("--checkpoint-every needs --checkpoint");
      checkpoint.every = seconds(*every);
    }
    options = read_limits<Solution>(given, task);
    if (!given.has("--threads")) options.threads = 1;
    if (const unsigned cores = detail::usable_cores(); options.threads > cores) {
      warn("--threads is " + std::to_string(options.threads) + ", but rank 0 may use only " +
           detail::count_of(cores, "core") + "; if mpirun has bound it, add --bind-to none");
    }
    if (own_rank() == 0) attendant.emplace(given, task, options);
  });
  const auto run = [&](const auto& policy) {
    return mpi::solve(MPI_COMM_WORLD, model, policy, options, checkpoint);
  };
  if (name == "branch-and-bound") return run(read_branch_and_bound(given));
  return name == "auto" ? run(automatic{}) : run(iterated_greedy{});
}

template <class Evaluator>
void solve_and_report(const arguments& given, const problem& task, const Evaluator& model) {
  const auto best = search(given, task, model);
  if (own_rank() != 0) return;
  inform("search: " + std::to_string(best.iterations) + " iterations, " +
         std::to_string(best.nodes) + " nodes, " + std::to_string(best.meetings) +
         " synchronisation rounds, " + std::to_string(best.message_bytes) + " bytes of messages (" +
         std::string(to_string(best.stopped_by)) + ")");
  report(given, task, timed(task, as_outcome(best)));
}

void run_on_ranks(const arguments& given) {
  const auto piped = [&](const char* name) {
    return given.has(name) && is_standard_input(*given.text(name));
  };
  if (piped("FILE") || piped("--start-from")) share_standard_input();
  std::optional<problem> task;
  together([&] {
    if (own_rank() == 0) check_report_options(given);
    task = load_problem(given, own_rank() != 0);
    check_report_options(given, *task);
  });
  const problem& own = task.value();
  own.plant ? solve_and_report(given, own, *own.plant)
            : solve_and_report(given, own, own.evaluator);
}

command mpi_solve_command() {
  std::vector<option> limits = limit_options();
  for (option& each : limits) {
    if (each.name == "--threads") each.help = "For each rank; 1 by default.";
    if (each.name == "--seed") each.help = "Each rank derives its own from it.";
  }
  const std::vector<option> own{
      {"--search",
       "NAME",
       "Branch and bound divides its tree among the ranks. The others run as islands.",
       {"auto", "iterated-greedy", "branch-and-bound"}},
      {"--checkpoint", "F", "Keep the state of the search in F, and resume from F if it exists."},
      {"--checkpoint-every", "S", "Write it every S seconds; 60 by default."}};
  return {.name = "solve",
          .summary = "Find a good sequence on all ranks, and print its timetable.",
          .options = joined(
              {problem_options(), own, limits, report_options(), branch_and_bound_options()}),
          .footer = R"(Examples:
  mpirun -n 4 flowshop_mpi solve jobs.csv --time-limit 60
  mpirun -n 4 flowshop_mpi solve jobs.csv --search branch-and-bound --checkpoint jobs.state)",
          .run = run_on_ranks};
}

// Only rank 0 speaks, and heeds Ctrl-C. It hears of every failure, and the others of its stop.
bool stand_back() {
  return std::freopen("/dev/null", "w", stdout) != nullptr &&
         std::freopen("/dev/null", "w", stderr) != nullptr &&
         std::signal(SIGINT, SIG_IGN) != SIG_ERR && std::signal(SIGTERM, SIG_IGN) != SIG_ERR;
}

}  // namespace
}  // namespace flowshop::cli

int main(int argc, char** argv) {
  using namespace flowshop::cli;
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  const bool speaks = own_rank() == 0;
  if (!speaks && !stand_back()) MPI_Abort(MPI_COMM_WORLD, 1);
  const int code = run_program("flowshop_mpi", {mpi_solve_command()}, argc, argv);
  MPI_Finalize();
  // mpirun ends all ranks as soon as one exits with an error, which could cut rank 0's message off.
  return speaks ? code : 0;
}
