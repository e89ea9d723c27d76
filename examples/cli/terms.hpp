#pragma once

#include <string>
#include <vector>

#include "problem.hpp"

namespace flowshop::cli {

/// --grace, --fee, --rate, --cap and --window.
std::vector<option> term_options();

/// Gives every job the terms of those flags, in finer units if they need them.
instance_file with_term_flags(const arguments& given, instance_file file);

/// The terms that count under `model`. Refuses a flag for any other, and takes any other out of
/// `file`, with a warning.
std::vector<term_choice> choose_terms(const arguments& given, const model_choice& model,
                                      instance_file& file);

/// Throws if `model` has terms, for a `method` that cannot express them.
void refuse_terms(const model_choice& model, const std::string& method);

/// " --grace 2 --fee 100": those that flags gave.
std::string term_flags(const std::vector<term_choice>& terms);

/// "grace 2, fee 100, cap per job".
std::string terms_text(const std::vector<term_choice>& terms);

}  // namespace flowshop::cli
