#pragma once

#include <cstdint>

#include <flowshop/evaluate/any_evaluator.hpp>
#include <flowshop/evaluate/isa.hpp>

#include "support/model_spec.hpp"

namespace support {

/// The evaluator for one of `all_models()`. Every model is compiled here, once for all tests.
flowshop::any_evaluator<std::int64_t> make_evaluator(const flowshop::instance& shop,
                                                     const model_spec& spec,
                                                     flowshop::isa set = flowshop::best_isa());

/// The same for one of `real_models()`.
flowshop::any_evaluator<double> make_real_evaluator(const flowshop::instance& shop,
                                                    const model_spec& spec,
                                                    flowshop::isa set = flowshop::best_isa());

}  // namespace support
