#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <flowshop/model/order.hpp>
#include <flowshop/search/context.hpp>
#include <flowshop/search/exact/explorer.hpp>
#include <flowshop/search/exact/programme_choice.hpp>
#include <flowshop/search/exact/subtree_exchange.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/exact/tree_settings.hpp>
#include <flowshop/search/improve/stand_in_search.hpp>
#include <flowshop/search/model_kinds.hpp>
#include <flowshop/support/scratch.hpp>

namespace flowshop::detail {

/// The methods of a proof that only some kinds of model need.
template <class Cost>
struct proof_parts {
  template <model_kinds Kinds>
  static proof_parts of() {
    proof_parts parts{make_tree<Kinds, Cost>, greedy_on_stand_ins<Kinds, Cost>};
    if constexpr (Kinds.sum) parts.programme = make_programme<Cost>;
    return parts;
  }

  std::unique_ptr<search_tree<Cost>> (*tree)(const any_evaluator<Cost>&, const tree_bounds&,
                                             std::size_t, const interruption&);
  void (*heuristic)(search_context<Cost>&);
  std::unique_ptr<dynamic_programme<Cost>> (*programme)(programme_kind, const any_evaluator<Cost>&,
                                                        search_tree<Cost>&, std::size_t) = nullptr;
};

/// One run of branch and bound in one process. Heuristics and bounds get effort in proportion to
/// what the tree has already taken, so that an easy instance pays for neither.
template <class Cost>
class proof {
 public:
  proof(search_context<Cost>& context, const proof_settings& settings,
        const proof_parts<Cost>& parts = proof_parts<Cost>::template of<model_kinds{}>())
      : context_(context),
        settings_(settings),
        parts_(parts),
        nodes_left_(settings.node_limit),
        prepaid_(context.options().threads) {}

  /// Goes on until it has a proof, or reaches its node limit or a limit of the context.
  void run() {
    if (prepare()) search(settings_.node_limit);
  }

  /// Finds a schedule and builds the tree and its bounds, searching a little after each step.
  /// Returns whether there is more to do: `team()[0]` then holds the whole tree. If a limit of the
  /// context ends it, a later call goes on from there.
  bool prepare() {
    if (team_.empty() && !build()) return false;
    for (; team_[0].tree().pace().tightens; stage_ *= 4) {
      const std::uint64_t end = stage_began_ + 1 + (stage_ / node_effort_);
      if (!search(end - std::min(end, nodes_used_))) return false;
      team_[0].tree().tighten(context_.best().sequence, 2 * stage_,
                              [this] { return context_.should_stop(); });
      team_[0].start(context_, tree_bound_);
      if (context_.should_stop()) return false;
      stage_began_ = nodes_used_;
    }
    while (team_.size() < context_.options().threads) add_explorer(team_[0].tree().clone());
    return true;
  }

  /// Expands up to `nodes` nodes of the whole tree, or gives the programme as much work. Returns
  /// whether it could go on.
  bool search(std::uint64_t nodes) {
    const std::uint64_t end = nodes_used_ + std::min(nodes, nodes_left_);
    while (nodes_used_ < end && !context_.should_stop() && bound() < context_.best().cost) {
      improve_if_due(nodes_used_);
      const std::uint64_t batch = std::min(end, next_heuristic_ / node_effort_ + 1) - nodes_used_;
      if (!programme_) {
        run_round(batch, {});
      } else if (const std::uint64_t due = programme_due(); due > 0) {
        run_programme(std::min(batch, due));
      } else {
        run_round(std::min(batch, 1 + ((nodes_used_ - programme_nodes_) / 4)), {});
      }
    }
    tree_bound_ = std::max(tree_bound_, std::min(bound(), context_.best().cost));
    context_.raise_bound(std::min(bound(), context_.best().cost));
    return !out_of_nodes() && !context_.should_stop();
  }

  /// From now on it stops after about `effort` nanoseconds more, in place of its node limit.
  void allow(double effort) {
    allowance_ = effort;
    if (!team_.empty()) nodes_left_ = 1 + (static_cast<std::uint64_t>(effort) / node_effort_);
  }

  /// The bound that it has reached by its own means.
  [[nodiscard]] Cost reached() const { return std::max(tree_bound_, programme_bound_); }

  /// Whether it has a programme that usually ends within `effort` nanoseconds.
  [[nodiscard]] bool expects_to_end(double effort) const {
    return programme_ && programme_->usually_ends_within(effort);
  }

  /// Works until the context's clock reaches `until`, where other processes hold parts of the tree.
  /// It leaves the bound and the heuristics to the caller.
  void search_part(seconds until) { run_round(nodes_left_, until); }

  /// Runs the heuristic each time that the nodes expanded so far have grown fourfold.
  void improve_if_due(std::uint64_t nodes) {
    const std::uint64_t effort = nodes * node_effort_;
    if (effort < next_heuristic_) return;
    improve(std::min(effort / 4, most_heuristic_effort));
    next_heuristic_ = 4 * effort;
  }

  [[nodiscard]] std::vector<explorer<Cost>>& team() { return team_; }
  [[nodiscard]] std::uint64_t nodes() const { return nodes_used_; }
  [[nodiscard]] bool out_of_nodes() const { return nodes_left_ == 0; }

  /// Nothing in the subtrees here costs less. Infinite if there are none.
  [[nodiscard]] Cost bound() const {
    Cost least = infinite_cost<Cost>;
    for (const explorer<Cost>& each : team_) least = std::min(least, each.bound());
    return least;
  }

 private:
  // Efforts are rough nanoseconds.
  static constexpr std::uint64_t first_effort = 1'000'000;
  static constexpr std::uint64_t slice_effort = 200'000;
  static constexpr std::uint64_t most_heuristic_effort = 500'000'000;
  static constexpr std::size_t nodes_per_iteration = 1000;

  bool build() {
    const any_evaluator<Cost>& model = context_.evaluator();
    // The tree of a few jobs is walked sooner than a heuristic would warm up.
    const std::size_t jobs = model.shop().job_count();
    if (jobs <= 6) context_.offer(all_jobs(jobs));
    if (jobs > 6 && !context_.should_stop()) improve(first_effort);
    if (context_.should_stop()) return false;
    const programme_kind kind = kind_of_programme(model, settings_);
    const std::size_t for_programme =
        kind == programme_kind::none ? 0 : settings_.memory_limit / 4 * 3;
    settings_.memory_limit -= for_programme;
    const std::size_t for_dominance = settings_.dominance ? settings_.memory_limit / 4 * 3 : 0;
    // Sublimation has better multipliers than the tree would find.
    if (kind == programme_kind::sublimation) settings_.bounds.time_indexed = false;
    auto tree = parts_.tree(model, settings_.bounds, for_dominance,
                            [this] { return context_.should_stop(); });
    if (!tree) return false;
    if (kind != programme_kind::none)
      programme_ = parts_.programme(kind, model, *tree, for_programme);
    node_effort_ = tree->pace().node_effort;
    add_explorer(std::move(tree));
    if (allowance_) allow(*allowance_);
    tree_bound_ = context_.best().lower_bound;
    team_[0].start(context_, tree_bound_);
    return true;
  }

  // The tree goes first, and keeps a sixteenth of the time for each thread: it finds better
  // schedules by its dives, and goes on alone if the programme runs out of memory.
  [[nodiscard]] std::uint64_t programme_due() const {
    const std::uint64_t tree_nodes = nodes_used_ - programme_nodes_;
    if (tree_nodes * node_effort_ < first_effort) return 0;
    const std::uint64_t earned = 16 * tree_nodes / (team_.size() * team_.size());
    return earned - std::min(earned, programme_nodes_);
  }

  void run_programme(std::uint64_t nodes) {
    for (const std::uint64_t end = nodes_used_ + nodes; nodes_used_ < end;) {
      for (; unpaid_ >= 0; unpaid_ -= std::int64_t{nodes_per_iteration}) {
        if (!context_.next_iteration()) return;
      }
      if (context_.should_stop()) return;
      const std::size_t effort = programme_->step(context_);
      programme_bound_ = std::min(programme_->bound(), context_.best().cost);
      context_.raise_bound(programme_bound_);
      if (effort == 0) return programme_.reset();
      const std::uint64_t used = std::min(1 + (effort / node_effort_), nodes_left_);
      context_.count_nodes(used);
      unpaid_ += static_cast<std::int64_t>(used);
      programme_nodes_ += used;
      nodes_used_ += used;
      nodes_left_ -= used;
    }
  }

  void add_explorer(std::unique_ptr<search_tree<Cost>> tree) {
    const std::size_t bytes = settings_.memory_limit / 4 / context_.options().threads;
    team_.emplace_back(std::move(tree), context_.evaluator().shop().job_count(),
                       settings_.order == tree_order::best_first ? bytes : 0);
  }

  void run_round(std::uint64_t nodes, std::optional<seconds> until) {
    subtree_exchange<Cost> exchange(team_, nodes);
    const auto work = [&](search_context<Cost>& worker, unsigned index) {
      const std::unique_ptr<subtree_exchange<Cost>, closer> on_leaving(&exchange);
      const std::size_t slice = std::min(1 + (slice_effort / node_effort_), nodes_per_iteration);
      std::size_t& prepaid = prepaid_[index];
      for (std::size_t unused = 0;
           !worker.should_stop() && !(until && worker.elapsed() >= *until);) {
        const auto grant =
            exchange.next(index, unused, prepaid == 0 ? slice : std::min(slice, prepaid));
        // Others have pruned by their own best cost, which `should_stop` brings this one up to.
        if (!until && !worker.should_stop())
          worker.raise_bound(std::min(grant.bound, worker.best().cost));
        if (grant.nodes == 0 || (prepaid == 0 && !worker.next_iteration())) return;
        if (prepaid == 0) prepaid = nodes_per_iteration;
        const std::size_t used = team_[index].explore(worker, grant.nodes);
        prepaid -= used;
        unused = grant.nodes - used;
      }
    };
    const std::uint64_t before = context_.best().nodes;
    if (team_.size() == 1) {
      work(context_, 0);
    } else {
      context_.in_parallel(work);
    }
    nodes_used_ += context_.best().nodes - before;
    nodes_left_ -= context_.best().nodes - before;
  }

  struct closer {
    void operator()(subtree_exchange<Cost>* exchange) const { exchange->close(); }
  };

  // Iterated greedy in a context of its own, so that its iterations are not counted as ours.
  void improve(std::uint64_t effort) {
    const any_evaluator<Cost>& model = context_.evaluator();
    const std::size_t jobs = model.shop().job_count();
    const std::size_t machines = model.shop().machine_count();
    const bool sum = !model.traits().has(capability::makespan);
    const std::size_t insertion =
        200 + (jobs * (machines + 8) * (sum ? 2 + (jobs / 16) : 2)) +
        (model.traits().idle ? 10 * jobs * jobs : 0) +
        (model.traits().has(capability::declarative) ? 0 : jobs * jobs * machines);
    const solve_options<Cost>& outer = context_.options();
    solve_options<Cost> options;
    if (context_.limits().has_time()) {
      options.time_limit = std::max(context_.limits().time - context_.elapsed(), seconds{});
    }
    // Its first round scans every job a few times, and each later one about 25 jobs.
    const std::uint64_t scans = effort / insertion;
    options.iteration_limit = scans < 2 * jobs ? 0 : 1 + (scans / 25);
    options.target = outer.target;
    options.seed = context_.random().bits();
    options.threads = effort > 50 * slice_effort ? outer.threads : 1;
    options.stop = outer.stop;
    options.start = context_.best().sequence;
    options.observer = [this](const result<Cost>& best) { context_.offer(best.sequence); };
    if (options.iteration_limit == 0 && !options.start.empty()) return;
    search_context<Cost> inner(model, std::move(options));
    inner.raise_bound(context_.best().lower_bound);
    parts_.heuristic(inner);
    context_.offer(std::move(inner).finish().sequence);
  }

  search_context<Cost>& context_;
  proof_settings settings_;
  proof_parts<Cost> parts_;
  std::uint64_t nodes_left_;
  std::optional<double> allowance_;
  std::uint64_t nodes_used_ = 0;
  std::vector<explorer<Cost>> team_;
  scratch<std::size_t> prepaid_;  // Per explorer, the nodes left of its current iteration.
  std::unique_ptr<dynamic_programme<Cost>> programme_;
  std::uint64_t programme_nodes_ = 0;  // As many as would take as long as its work.
  std::int64_t unpaid_ = 0;            // Those of them that no iteration has counted.
  Cost programme_bound_ = 0;
  Cost tree_bound_ = 0;
  std::uint64_t stage_ = first_effort;  // What the tree gets before its bounds are tightened again.
  std::uint64_t stage_began_ = 0;
  std::uint64_t node_effort_ = 1;
  std::uint64_t next_heuristic_ = 4 * first_effort;
};

}  // namespace flowshop::detail
