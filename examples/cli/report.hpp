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

inline outcome as_outcome(const result<cost>& best) { return detail::as_plan_result(best); }
inline outcome as_outcome(const outcome& best) { return best; }

using timed_outcome = continued_result<cost>;

/// With its timetable and, if a plan is running, with the past.
timed_outcome timed(const problem& task, const outcome& best);

/// What to write and print.
std::vector<option> report_options();

/// Refuses an --output that cannot be written in the format that its name promises, or that
/// would be mixed with the chart.
void check_report_options(const arguments& given);
/// Refuses those that do not fit the file.
void check_report_options(const arguments& given, const problem& task);

/// Verifies `best` and writes it to the file of --output.
void save(const arguments& given, const problem& task, const timed_outcome& best);

/// Verifies `best`, writes the files and prints it. It is printed even if a file fails.
void report(const arguments& given, const problem& task, const timed_outcome& best);

/// The jobs of --explain. None stands for the plan.
std::vector<std::optional<job_id>> to_explain(const arguments& given, const problem& task);

/// The answers to those, after what has changed in a running plan.
std::string explanations(const arguments& given, const problem& task, const timed_outcome& best);

/// The timetable and the result, to be read by a person.
std::string result_table(const problem& task, const outcome& best, const schedule& table);

/// "cost 157, lower bound 150, gap 4.46%".
std::string cost_summary(const problem& task, const outcome& best);

/// The lines of a table of what each method spent and found.
std::vector<std::string> methods_table(const problem& task, const outcome& best);

/// To the millisecond.
std::string seconds_text(seconds time);

}  // namespace flowshop::cli
