#!/usr/bin/env bash
# Every header that a user may include compiles alone, without a warning. Those that hold nothing
# but `detail` are most of the time, and are checked too if ALL_HEADERS is set. Works in the
# current folder.
# Usage: alone.sh INCLUDE_FOLDER CLANG FLAGS...
set -euo pipefail
compile=("${@:2}" -xc++-header)

# Most of the time goes into a few headers that nearly all others include. These are precompiled,
# and given only to a header that includes them anyway, so they hide nothing. Clang
# reads them several times as fast as GCC.
bases=(search/context plant/plan_evaluator evaluate/evaluator evaluate/any_evaluator
  io/reading/instance_builder timing/line model/instance)
for base in "${bases[@]}"; do
  stem=base_${base##*/}
  echo "#include <flowshop/$base.hpp>" >"$stem.hpp"
  "${compile[@]}" "$stem.hpp" -fpch-instantiate-templates -o "$stem.pch"
done
trap 'rm base_*' EXIT

status=0
while read -r header; do
  if [[ -z ${ALL_HEADERS:-} && $(grep '^namespace flowshop' "$header" | sort -u) == 'namespace flowshop::detail {' ]]; then
    continue
  fi
  included=$(g++ -I"$1" -nostdinc -MM -MG -w -xc++-header "$header")
  start=()
  for base in "${bases[@]}"; do
    if [[ $included == *"/$base.hpp"* ]]; then
      start=(-include-pch "base_${base##*/}.pch")
      break
    fi
  done
  echo "#include \"$header\"" | "${@:2}" "${start[@]}" -fsyntax-only -xc++ - || status=1
done < <(find "$1" -name '*.hpp' | sort)
exit $status
