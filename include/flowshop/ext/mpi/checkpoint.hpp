#pragma once

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <type_traits>
#include <utility>
#include <vector>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/ext/mpi/bytes.hpp>
#include <flowshop/model/order.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/support/write_file.hpp>

namespace flowshop::detail {

inline void add_rules(digest& hash, const real_rules& rules) {
  for (const job_id family : rules.family) hash.add(std::uint64_t{family});
  for (const std::vector<ticks>* table : {&rules.cells, &rules.changeovers, &rules.edges}) {
    for (const ticks time : *table) hash.add(time);
  }
  for (const station& each : rules.stations) {
    hash.add((std::uint64_t{each.places} * 2) + (each.resumes ? 1 : 0));
  }
}

inline void add_constraints(digest& hash, const instance& shop) {
  for (job_id j = 0; j < shop.job_count(); ++j) {
    hash.add(shop.jobs()[j].deadline.value_or(limits::total_time));
    hash.add(std::uint64_t{shop.predecessors(j).size()});
    for (const job_id before : shop.predecessors(j)) hash.add(std::uint64_t{before});
  }
}

/// A stepwise timing model is known only by what it does: its timetables of seeded sequences.
template <class Cost>
void add_timetables(digest& hash, any_evaluator<Cost> model) {
  const instance& shop = model.shop();
  const std::size_t operations = shop.job_count() * shop.machine_count();
  std::vector<job_id> sequence = all_jobs(shop.job_count());
  random_source random(0);
  const std::size_t most = model_of(model).whole != nullptr ? 16 : 1000;  // Those may be slow.
  for (std::size_t left = std::clamp<std::size_t>(4'000'000 / operations, 1, most); left-- > 0;) {
    hash.add(model.cost(sequence));
    for (const scheduled_job& row : model.line().timetable(sequence)) {
      for (const ticks time : row.start) hash.add(time);
      for (const ticks time : row.end) hash.add(time);
    }
    random.shuffle(sequence);
  }
}

/// Stands for the instance and the model. A penalty is known only by its values: at every tick, or
/// where that would be millions, at samples that are densest round the job's target.
template <class Cost>
std::uint64_t fingerprint(const any_evaluator<Cost>& model) {
  const line& rules = model.line();
  const instance& shop = rules.shop();
  const ticks horizon = model.horizon();
  digest hash;
  for (const std::size_t trait :
       {shop.job_count(), shop.machine_count(), static_cast<std::size_t>(rules.waits()),
        static_cast<std::size_t>(model.traits().objective), std::size_t{model.traits().idle},
        std::size_t{std::is_integral_v<Cost>}}) {
    hash.add(std::uint64_t{trait});
  }
  for (const ticks ready : rules.empty_front()) hash.add(ready);
  const ticks step = 1 + (horizon / (4'000'000 / static_cast<ticks>(shop.job_count())));
  for (job_id j = 0; j < shop.job_count(); ++j) {
    hash.add(shop.release(j));
    for (machine_id k = 0; k < shop.machine_count(); ++k) {
      for (const ticks time : {shop.time(j, k), rules.pause_before(j, k), rules.setup(j, k)}) {
        hash.add(time);
      }
    }
    for (ticks time = 0; time <= horizon; time += step) hash.add(model.job_cost(j, time));
    for (ticks away = 1; away < step; away *= 2) {
      for (const ticks time : {model.target(j) - away, model.target(j) + away}) {
        hash.add(model.job_cost(j, std::clamp<ticks>(time, 0, horizon)));
      }
    }
  }
  // Only models that need more get more, so that the others' checkpoints still resume.
  const model_traits& traits = model.traits();
  if (!traits.has(capability::additive) && !traits.has(capability::makespan)) {
    hash.add(std::uint64_t{traits.has(capability::maximum)});
    const ticks stride = 1 + (horizon / 1'000'000);
    for (ticks time = 0; time <= horizon; time += stride) hash.add(model.last_cost(time));
  }
  if (shop.has_deadlines() || shop.has_precedence()) add_constraints(hash, shop);
  if (const real_rules* real = real_rules_of(rules); real && !model_of(model).whole) {
    add_rules(hash, *real);
  } else if (!traits.has(capability::declarative)) {
    add_timetables(hash, model);
  }
  return hash.value();
}

/// What a run leaves for the next.
template <class Cost>
struct checkpoint {
  std::vector<job_id> sequence;
  Cost lower_bound = 0;
  /// Unless `none`, every sequence better than the one here is in `subtrees` of such a tree.
  tree_kind tree = tree_kind::none;
  std::string subtrees;
};

/// The file that holds the checkpoints of one model.
template <class Cost>
class checkpoint_file {
 public:
  checkpoint_file(std::string path, instance shop, std::uint64_t model)
      : path_(std::move(path)), shop_(shop), model_(model) {}

  /// Nothing if there is no such file. Throws `invalid_input` for one that does not fit.
  [[nodiscard]] std::optional<checkpoint<Cost>> load() const {
    if (destination(path_).is_stream()) {
      throw invalid_input("the checkpoint " + path_ + " must be a file that can be replaced");
    }
    const handle file(std::fopen(path_.c_str(), "rb"));
    if (!file && errno == ENOENT) return std::nullopt;
    if (!file) fail("read", errno);
    std::string bytes;
    std::string block(std::size_t{1} << 16, '\0');
    while (const std::size_t got = std::fread(block.data(), 1, block.size(), file.get())) {
      bytes.append(block, 0, got);
      if (!bytes.starts_with(magic)) break;
    }
    if (std::ferror(file.get()) != 0) fail("read", errno);
    try {
      return decode(bytes);
    } catch (const invalid_input& fault) {
      throw invalid_input(path_ + " cannot be resumed: " + fault.what() +
                          "; name another checkpoint, or delete it to start afresh");
    }
  }

  /// Where `write_file` takes one step, a crash leaves the old checkpoint or the new one.
  void save(const checkpoint<Cost>& state) const {
    std::string body;
    put_number(body, model_);
    put_list(body, state.sequence);
    put_cost(body, state.lower_bound);
    put_number(body, static_cast<std::uint64_t>(state.tree));
    body += state.subtrees;
    std::string head(magic);
    put_number(head, digest::of(body));
    if (const int cause = write_file(path_, body.insert(0, head))) fail("write", cause);
  }

 private:
  // The paths of subtrees are part of the format: a tree that branches differently needs a new one.
  static constexpr std::string_view magic = "flowshop-checkpoint/1\n";

  struct closer {
    void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
  };
  using handle = std::unique_ptr<std::FILE, closer>;

  [[noreturn]] void fail(const char* verb, int cause) const {
    throw error(std::string("cannot ") + verb + " the checkpoint " + path_ + ": " +
                std::generic_category().message(cause));
  }

  [[nodiscard]] checkpoint<Cost> decode(std::string_view bytes) const {
    if (!bytes.starts_with(magic)) throw invalid_input("it is not a checkpoint of this version");
    bytes.remove_prefix(magic.size());
    const std::uint64_t expected = take_number(bytes);
    if (digest::of(bytes) != expected) throw invalid_input("it is damaged or cut off");
    if (take_number(bytes) != model_) throw invalid_input("it is of another instance or model");
    checkpoint<Cost> state;
    state.sequence = take_list<job_id>(bytes);
    state.lower_bound = take_cost<Cost>(bytes);
    state.tree =
        static_cast<tree_kind>(take_number(bytes, static_cast<unsigned>(tree_kind::enumeration)));
    state.subtrees = bytes;
    sequence_guard guard(shop_);
    if (!state.sequence.empty()) guard.check_complete(state.sequence);
    for_each_subtree<Cost>(bytes, [&](const subtree<Cost>& part) {
      const std::size_t deepest = state.tree == tree_kind::tour ? 0xffff : shop_.job_count() - 1;
      if (part.path.size() >= deepest) throw invalid_input("it is damaged");
      if (state.tree == tree_kind::tour) return;
      std::vector<job_id> jobs(part.path.begin(), part.path.end());
      jobs.push_back(part.id);
      for (job_id& job : jobs) job /= state.tree == tree_kind::two_ended ? 2 : 1;
      guard.check(jobs);
    });
    return state;
  }

  std::string path_;
  instance shop_;
  std::uint64_t model_;
};

}  // namespace flowshop::detail
