#!/usr/bin/env bash
# Two builds of seeded_runs.cpp must print the same.
# Usage: forms.sh PROGRAM PROGRAM
set -euo pipefail
first=$("$1")
test -n "$first"
"$2" | diff <(echo "$first") -
