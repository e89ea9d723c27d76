#!/usr/bin/env bash
# Installs what is missing, builds the `flowshop` program and solves a workshop's order book.
# Arguments go to `flowshop solve`.
set -euo pipefail
caller=$PWD
source "$(dirname "$0")/../.ci/setup.sh"
top=$PWD

need_build_tools
echo "Building build/bin/flowshop; the first time takes a minute or two" >&2
cmake -S . -B build --log-level=WARNING >&2
cmake --build build --target flowshop_cli >&2

cd "$caller"
exec "$top/build/bin/flowshop" solve "$top/examples/data/workshop.csv" "$@"
