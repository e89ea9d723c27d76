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
#include <utility>
#include <vector>

#include <flowshop/ext/mpi/bytes.hpp>
#include <flowshop/model/sequence.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/support/write_file.hpp>

namespace flowshop::detail {

/// What a run leaves for the next.
template <class Cost>
struct checkpoint {
  std::vector<job_id> sequence;  ///< Or a plan, by `as_list`.
  Cost lower_bound = 0;
  /// Unless `none`, every sequence better than the one here is in `subtrees` of such a tree.
  tree_kind tree = tree_kind::none;
  std::string subtrees;
};

/// The file that holds the checkpoints of one model.
template <class Cost>
class checkpoint_file {
 public:
  checkpoint_file(std::string path, instance shop, std::uint64_t model, bool of_plans = false)
      : path_(std::move(path)), shop_(shop), model_(model), of_plans_(of_plans) {}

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
    std::vector<job_id> listed = state.sequence;
    if (of_plans_) {  // With overtaking, a job stands at each stage.
      std::erase(listed, end_of_line);
      std::sort(listed.begin(), listed.end());
      listed.erase(std::unique(listed.begin(), listed.end()), listed.end());
    }
    if (!state.sequence.empty()) guard.check_complete(listed);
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
  bool of_plans_;
};

}  // namespace flowshop::detail
