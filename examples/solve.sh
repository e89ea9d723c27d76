#!/usr/bin/env bash
# Installs what is missing, builds the `flowshop` program and solves a workshop's order book.
# Arguments go to `flowshop solve`.
set -euo pipefail
caller=$PWD
source "$(dirname "$0")/../.ci/setup.sh"
top=$PWD

need_build_tools
build_program

cd "$caller"
exec "$top/build/bin/flowshop" solve "$top/examples/data/workshop.csv" "$@"
