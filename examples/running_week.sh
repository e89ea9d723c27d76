#!/usr/bin/env bash
# A week in an invented pottery with two ovens: Monday's plan, a rush order on Tuesday, and a
# breakdown on Wednesday. It builds the `flowshop` program, and writes to build/running_week.
set -euo pipefail
source "$(dirname "$0")/../.ci/setup.sh"

need_build_tools
build_program
data=$PWD/examples/data
program=$PWD/build/bin/flowshop
mkdir -p build/running_week
cd build/running_week
cp "$data/pottery_orders.csv" orders.csv

plan() {
  "$program" solve orders.csv --routings "$data/pottery_routings.csv" --count Oven=2 \
    --changeovers "Glaze=$data/pottery_glazes.csv" --start 2027-03-08T06:00 \
    --shifts "Mon-Fri 06:00-16:00" --resumes Oven=no --time-limit 2 "$@"
}
# Leaves out the timetable, and the order on each machine.
briefly() { sed -n '/^result/,$p'; }

echo "== Monday: of the best plans, one with little set-up time"
plan --then setups --explain plan --output monday.csv --work-list work.csv | briefly

echo "== Tuesday, 10:00: what can be promised for a rush order, and the best plan with it"
echo "RUSH-1,Shop A,Teapot,tenmoku,40,2027-03-09 16:00,10" >>orders.csv
tuesday=(--continue monday.csv --now 2027-03-09T10:00)
plan "${tuesday[@]}" --quote RUSH-1 2>&1 | grep '^quote'
plan "${tuesday[@]}" --explain RUSH-1 --output tuesday.csv 2>/dev/null | briefly

echo "== Wednesday: an oven is down for the day, and Saturday gets a shift"
plan --continue tuesday.csv --now 2027-03-10T06:00 --breaks "Oven 2=2027-03-10T06:00..14:00" \
  --shifts "2027-03-13 06:00-12:00" --explain plan --output wednesday.csv \
  --gantt wednesday.svg --colour family 2>/dev/null | briefly
echo "The chart is build/running_week/wednesday.svg"
