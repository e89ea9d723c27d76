#!/usr/bin/env bash
# Measures what flowshop costs to compile at -O2: the least of several runs, in seconds.
# Usage: compile_times.sh [RUNS [files]]    `files` leaves out the program. CXX is the compiler.
set -euo pipefail
cd "$(dirname "$0")/.."
runs=${1:-3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export CCACHE_DISABLE=1 LC_ALL=C

# Prints the least wall time, and the least processor time, that a command takes.
measure() {
  local TIMEFORMAT='%R %U %S' run
  for ((run = 0; run < $2; ++run)); do
    { time "${@:3}" >"$work/log" 2>&1; } 2>&1 || { cat "$work/log" >&2; exit 1; }
  done | awk -v name="$1" '
    NR == 1 || $1 < wall { wall = $1 }
    NR == 1 || $2 + $3 < cpu { cpu = $2 + $3 }
    END { if (NR) printf "%-36s %6.1f %6.1f\n", name, wall, cpu }'
}

compile() { "${CXX:-c++}" -std=c++20 -O2 -Iinclude -o "$work/out.o" -c "$@"; }

build_program() {
  cmake -S . -B "$work/build" &&
    cmake --build "$work/build" --target flowshop_cli --parallel "$(getconf _NPROCESSORS_ONLN)"
}

"${CXX:-c++}" --version | sed -n 1p
printf '%-36s %6s %6s\n' "" wall cpu
echo "#include <flowshop/flowshop.hpp>" >"$work/include.cpp"
cp "$work/include.cpp" "$work/precompiled.hpp"
"${CXX:-c++}" -std=c++20 -O2 -Iinclude -xc++-header "$work/precompiled.hpp" -o "$work/precompiled.hpp.gch"
grep -rh '^#include <' include/flowshop/{model,penalty,timing,evaluate,bound,search} |
  grep -v '<flowshop/' | sort -u >"$work/baseline.cpp"
measure "the standard and Boost headers used" "$runs" compile "$work/baseline.cpp"
measure "flowshop.hpp alone" "$runs" compile "$work/include.cpp"
measure "one model, cost of a sequence" "$runs" compile tests/consumers/project/main.cpp
measure "the same, header precompiled" "$runs" \
  compile tests/consumers/project/main.cpp -include "$work/precompiled.hpp"
measure "one model, all insertions" "$runs" compile examples/own_annealer.cpp
sed 's/solve(model)/solve(model, flowshop::iterated_greedy{})/' examples/first_schedule.cpp >"$work/greedy.cpp"
measure "one model, solve by iterated greedy" "$runs" compile "$work/greedy.cpp"
measure "one model, solve" "$runs" compile examples/first_schedule.cpp
[[ ${2:-} == files ]] || measure "the program, from cold, all cores" 1 build_program
