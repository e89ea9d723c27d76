#!/usr/bin/env bash
# Runs a program on RANKS ranks of Open MPI on this machine, over shared memory and loopback only.
#   local_ranks.sh RANKS PROGRAM [ARGUMENT...]
set -euo pipefail

export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
exec mpirun --oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader \
  --mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo -n "$@"
