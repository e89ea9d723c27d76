#pragma once

#include <string>
#include <vector>

#include <flowshop/model/schedule.hpp>
#include <flowshop/search/result.hpp>

#include "command.hpp"
#include "problem.hpp"

namespace flowshop::cli {

/// What is reported. A sequence is a plan of one line.
using outcome = result<cost, plan>;

outcome as_outcome(const result<cost>& best);
inline const outcome& as_outcome(const outcome& best) { return best; }

/// --output, --gantt and --json.
std::vector<option> report_options();

/// Refuses an --output that cannot be written in the format that its name promises, or that
/// would be mixed with the chart.
void check_report_options(const arguments& given);

/// Verifies `best` and writes it to the file of --output.
void save(const arguments& given, problem& task, const outcome& best);

/// Verifies `best`, writes the files and prints it. It is printed even if a file fails.
void report(const arguments& given, problem& task, const outcome& best);

/// The timetable and the result, to be read by a person.
std::string result_table(const problem& task, const outcome& best, const schedule& table);

/// "cost 157, lower bound 150, gap 4.46%".
std::string cost_summary(const problem& task, const outcome& best);

/// The lines of a table of what each method spent and found.
std::vector<std::string> methods_table(const problem& task, const outcome& best);

/// To the millisecond.
std::string seconds_text(seconds time);

}  // namespace flowshop::cli
