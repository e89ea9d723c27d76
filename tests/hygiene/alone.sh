#!/usr/bin/env bash
# Every header compiles alone, without a warning. Works in the current folder.
# Usage: alone.sh INCLUDE_FOLDER COMPILER FLAGS...
set -euo pipefail
compile=("${@:2}" -xc++-header)

# Most of the time goes into a few headers that nearly all others include. These are precompiled,
# and given only to a header that includes them anyway, so they hide nothing.
bases=(plan_model context evaluator any_evaluator instance)
for base in "${bases[@]}"; do
  echo "#include \"$(find "$1" -name "$base.hpp" -not -path '*/ext/*')\"" >"base_$base.hpp"
  "${compile[@]}" "base_$base.hpp" -o "base_$base.hpp.gch"
done
trap 'rm base_*' EXIT

status=0
while read -r header; do
  included=$("$2" -I"$1" -nostdinc -MM -MG -w -xc++-header "$header")
  start=()
  for base in "${bases[@]}"; do
    if [[ $included == *"/$base.hpp"* ]]; then
      start=(-Winvalid-pch -include "base_$base.hpp")
      break
    fi
  done
  echo "#include \"$header\"" | "${@:2}" "${start[@]}" -fsyntax-only -xc++ - || status=1
done < <(find "$1" -name '*.hpp' | sort)
exit $status
