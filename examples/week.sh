#!/usr/bin/env bash
# Installs what is missing, builds the `flowshop` program and plans a week's orders from a workbook.
# The chart goes to build/week.svg. Arguments go to `flowshop solve`.
set -euo pipefail
caller=$PWD
source "$(dirname "$0")/../.ci/setup.sh"
top=$PWD

need_build_tools
build_program

cd "$caller"
exec "$top/build/bin/flowshop" solve "$top/examples/data/week.xlsx" --changeovers Spray=Colours \
  --start 2027-03-08T06:00 --shifts "Mon-Fri 06:00-10:00, 10:30-14:30" --resumes Spray=no \
  --gantt "$top/build/week.svg" "$@"
