#!/usr/bin/env bash
# Each case in mistakes.cpp must give exactly one error, with the words after its `#if`.
# Usage: check.sh COMPILER INCLUDE_FOLDER
set -euo pipefail
source=$(dirname "$0")/mistakes.cpp
compiler=("$1" -std=c++20 -I"$2")

echo '#include <flowshop/flowshop.hpp>' >"$1.hpp"
"${compiler[@]}" -xc++-header "$1.hpp" -o "$1.hpp.gch"
trap 'rm "$1.hpp.gch"' EXIT
compile=("${compiler[@]}" -include "$1.hpp" -fsyntax-only "$source")

"${compile[@]}" # With no mistake chosen, it compiles.

cases=$(sed -nE 's|^#ifdef ([A-Z_]+) +// (.*)|\1 \2|p' "$source")
test -n "$cases"
status=0
while read -r name words; do
  errors=$(LC_ALL=C "${compile[@]}" -D"$name" 2>&1 | grep ' error: ' || true)
  if [[ $errors == *"flowshop: $words"* && $errors != *$'\n'* ]]; then
    echo "ok $name"
  else
    printf '%s\n' "FAILED $name: wanted one error, with 'flowshop: $words', but got:" "$errors"
    status=1
  fi
done <<<"$cases"
exit $status
