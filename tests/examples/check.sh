#!/usr/bin/env bash
# Holds what an example prints to the lines after "// Prints:" in its source.
# Usage: check.sh SOURCE PROGRAM
set -euo pipefail
expected=$(sed -n '\|^// Prints:$|,$ s|^//   ||p' "$1")
[[ -n $expected ]] || { echo "$1 does not say what it prints"; exit 1; }
"$2" | diff <(echo "$expected") -
