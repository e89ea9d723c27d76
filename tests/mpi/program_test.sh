#!/usr/bin/env bash
# A run that is killed midway resumes on another number of ranks, and proves the published optimum.
#   program_test.sh FLOWSHOP_MPI FLOWSHOP_MPI_TESTS
set -euo pipefail

program=$1 tests=$2
here=$(dirname "$(realpath "$0")")
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

ranks() { bash "$here/local_ranks.sh" "$@"; }

# expect CODE TEXT COMMAND...: the command exits with CODE, and says TEXT once.
expect() {
  local code=0
  "${@:3}" > output 2>&1 || code=$?
  if [[ $code != "$1" || $(grep -cF -- "$2" output) != 1 ]]; then
    echo "expected exit $1 and '$2' from ${*:3}, got exit $code and:"
    cat output
    exit 1
  fi
}

# This writes ta011.json, and kills one of its ranks once proof.state holds many open subtrees.
expect 137 "Killed" ranks 2 "$tests" --no-skip --test-case="a rank is killed midway"

prove=(solve ta011.json --search branch-and-bound --checkpoint proof.state --json)
expect 2 "another instance or model" ranks 2 "$program" "${prove[@]}" --timing blocking
expect 0 '"status": "feasible"' ranks 2 "$program" "${prove[@]}" --nodes 10
expect 0 '"status": "optimal", "cost": 1582' ranks 3 "$program" "${prove[@]}"
expect 0 '"stopped_by": "iteration-limit"' \
  ranks 2 "$program" solve ta011.json --search iterated-greedy --iterations 20 --json
expect 0 '"plan": {"1"' ranks 2 "$program" solve ta011.json --lines 3 --iterations 20 --json
stages=(solve ta011.json --iterations 20 --checkpoint stages.state --json)
expect 0 '"plan": {"1 1"' ranks 2 "$program" "${stages[@]}" --count 2
expect 0 '"plan": {"1 1"' ranks 3 "$program" "${stages[@]}" --count 2
expect 2 "another instance or model" ranks 2 "$program" "${stages[@]}" --count 3
expect 2 "missing.json" ranks 2 "$program" solve missing.json

# Rank 0 alone gets the standard input.
for name in - /dev/stdin; do
  expect 0 '"cost": 1582' ranks 3 "$program" solve "$name" "${prove[@]:2}" < ta011.json
done
expect 0 '"iterations": 0' \
  ranks 2 "$program" solve ta011.json --start-from - --iterations 0 --json < <(seq -s, 20)
expect 2 "the file is empty" ranks 2 "$program" solve - < /dev/null
expect 0 "--bind-to none" \
  ranks 1 "$program" "${prove[@]}" --threads $(($(getconf _NPROCESSORS_CONF) + 1))

# A checkpoint of release 8e3deb2, with shared breaks and a deadline.
cp "$here"/stored/shifts.* .
expect 0 '"status": "optimal", "cost": 916' \
  ranks 2 "$program" solve shifts.json --search branch-and-bound --checkpoint shifts.state --json
