#!/usr/bin/env bash
# Builds a release's examples, or its program, unchanged and header-only on the present headers, and
# runs them.
# Usage: build.sh examples|program TOP COMMIT [LATER]
# An example that the release LATER has unchanged is left to that one.
set -euo pipefail
part=$1 top=$2 commit=$3 later=${4:-}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git -C "$top" archive "$commit" examples tests/cli | tar -x -C "$work"
cd "$work"
compile=(g++ -std=c++20 -O0 -Wall -Wextra -Wpedantic -Werror -pthread -I"$top/include")

if [[ $part == program ]]; then
  cat examples/cli/*.cpp >examples/cli/all.cc
  "${compile[@]}" examples/cli/all.cc -o flowshop
  for file in shop.json shop.csv; do
    ./flowshop solve "tests/cli/stored/$file" --start-from tests/cli/stored/plan.json |
      grep 'proved optimal'
  done
  exit
fi

echo '#include <flowshop/flowshop.hpp>' >all.hpp
"${compile[@]}" -xc++-header all.hpp -o all.hpp.gch
for source in examples/*.cpp; do
  if [[ -n $later ]] && git -C "$top" diff --quiet "$commit" "$later" -- "$source"; then continue; fi
  if [[ $source == *_bench.cpp ]]; then
    "${compile[@]}" -include all.hpp "$source" -lbenchmark -o example
    ./example --benchmark_min_time=0.001 | grep insertions/baseline
  else
    "${compile[@]}" -include all.hpp "$source" -o example
    bash "$top/tests/examples/check.sh" "$source" ./example
  fi
done
