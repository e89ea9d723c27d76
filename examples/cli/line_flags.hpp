#pragma once

#include <string>
#include <utility>
#include <vector>

#include <flowshop/io/instance_file.hpp>

#include "command.hpp"

namespace flowshop::cli {

/// --changeovers, --buffer, --breaks, --resumes, --shifts and --days-off.
std::vector<option> line_options();

/// `MACHINE=VALUE` as its two parts, with an empty name for a bare value.
std::pair<std::string, std::string> machine_and_value(const std::string& text);

/// Gives the machines what those flags say, but for the changeovers, which `options` has.
instance_file with_line_flags(const arguments& given, const read_options& options,
                              instance_file file);

}  // namespace flowshop::cli
