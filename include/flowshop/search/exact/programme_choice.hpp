#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/search/exact/dynamic_programme.hpp>
#include <flowshop/search/exact/prefix_tree.hpp>
#include <flowshop/search/exact/search_tree.hpp>
#include <flowshop/search/exact/set_programme.hpp>
#include <flowshop/search/exact/sublimation/sublimation.hpp>
#include <flowshop/search/exact/tree_choice.hpp>
#include <flowshop/search/exact/tree_settings.hpp>

namespace flowshop::detail {

enum class programme_kind : std::uint8_t { none, sets, sublimation };

/// The programme that runs beside a model's tree. Both kinds rest on dominance and keep many
/// prefixes at once, so the settings that rule those out rule them out too.
template <class Cost>
programme_kind kind_of_programme(const any_evaluator<Cost>& model, const proof_settings& settings) {
  if (!settings.dominance || settings.order != tree_order::best_first ||
      kind_of_tree(model, settings.bounds) != tree_kind::prefix) {
    return programme_kind::none;
  }
  if (settings.bounds.time_indexed &&
      one_machine::sublimation<Cost>::applies(model, settings.memory_limit / 4 * 3)) {
    return programme_kind::sublimation;
  }
  const bool by_sets = model.traits().has(capability::additive | capability::regular) &&
                       model.shop().job_count() <= set_programme<Cost>::most_jobs &&
                       !time_indexed_bound<Cost>::suffices(model);
  return by_sets ? programme_kind::sets : programme_kind::none;
}

/// `kind` is not `none`. `tree` is the model's own, and must outlive the programme.
template <class Cost>
std::unique_ptr<dynamic_programme<Cost>> make_programme(programme_kind kind,
                                                        const any_evaluator<Cost>& model,
                                                        search_tree<Cost>& tree,
                                                        std::size_t bytes) {
  using pointer = std::unique_ptr<dynamic_programme<Cost>>;
  if (kind == programme_kind::sublimation) {
    return pointer(new one_machine::sublimation<Cost>(model, bytes));
  }
  return pointer(new set_programme(model, static_cast<prefix_tree<Cost>&>(tree).bounds(), bytes));
}

}  // namespace flowshop::detail
