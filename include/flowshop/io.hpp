#pragma once

// Readers, writers and the Gantt chart. Reading JSON also needs <flowshop/ext/json.hpp>.

#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max

#include <flowshop/io/gantt.hpp>
#include <flowshop/io/generators.hpp>
#include <flowshop/io/positional_milp.hpp>
#include <flowshop/io/read.hpp>
#include <flowshop/io/read_sequence.hpp>
#include <flowshop/io/taillard_generator.hpp>
#include <flowshop/io/write_csv.hpp>
#include <flowshop/io/write_json.hpp>
#include <flowshop/io/write_milp.hpp>

#pragma pop_macro("max")
#pragma pop_macro("min")
