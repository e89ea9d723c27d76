#!/usr/bin/env bash
# Installs what is missing, then builds and runs the suite, the program's tests and the examples.
# Tests that need COIN-OR or MPI run where those are installed. Arguments go to CMake.
set -euo pipefail
source "$(dirname "$0")/../.ci/setup.sh"

need_build_tools doctest-dev libbenchmark-dev python3
cmake -S . -B build -DFLOWSHOP_QUICK_TESTS=ON "$@"
cmake --build build --target flowshop_tested
ctest --test-dir build --no-tests=error
