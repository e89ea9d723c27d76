#pragma once

// Readers, writers and the Gantt chart. Reading JSON also needs <flowshop/ext/json.hpp>, and
// reading workbooks <flowshop/ext/xlsx.hpp>.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <flowshop/generate/recipes.hpp>
#include <flowshop/generate/taillard.hpp>
#include <flowshop/io/contract_penalty.hpp>
#include <flowshop/io/gantt.hpp>
#include <flowshop/io/read.hpp>
#include <flowshop/io/read_plan.hpp>
#include <flowshop/io/read_running_plan.hpp>
#include <flowshop/io/read_sequence.hpp>
#include <flowshop/io/shifts.hpp>
#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/io/write_milp.hpp>
#include <flowshop/io/write_work_list.hpp>
#include <flowshop/milp/positional.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
