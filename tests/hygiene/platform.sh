#!/usr/bin/env bash
# Builds seeded_runs.cpp for one platform, in the current folder, and holds what it prints to the
# reference: GCC with plain -O2, which must have run first.
# Usage: platform.sh PLATFORM FLAGS...
set -euo pipefail
here=$(dirname "$0")
platform=$1
flags=("${@:2}" -pthread -include core_headers.hpp)
source=$here/seeded_runs.cpp
run=("./$platform")

# Fails unless the program holds an instruction that matches.
holds() { "$1" -d "$platform" | grep -cE "$2" >/dev/null || { echo "No '$2' in the code"; false; }; }

case $platform in
  reference)
    g++ "${flags[@]}" -O2 -c "$source" -o reference.o
    g++ -pthread reference.o -o reference
    holds objdump 'vpmax[su][wd] .*%zmm'
    holds objdump 'vpmax[su][wd] .*%ymm'
    ./reference | tee reference.txt
    test -s reference.txt
    exit
    ;;
  unoptimised) g++ "${flags[@]}" -O0 "$source" -o "$platform" ;;
  clang) clang++-19 "${flags[@]}" -O0 "$source" -o "$platform" ;;
  libc++)
    # libc++ 19 still counts std::stop_token as experimental.
    clang++-19 "${flags[@]}" -O2 -march=native -stdlib=libc++ -fexperimental-library \
      "$source" -o "$platform"
    ;;
  aarch64)
    aarch64-linux-gnu-g++ "${flags[@]}" -O2 -static "$source" -o "$platform"
    holds aarch64-linux-gnu-objdump '[su]max\sv[0-9]+\.8h'
    run=(qemu-aarch64 "./$platform")
    ;;
  old_processor) run=(qemu-x86_64 -cpu qemu64 ./reference) ;; # It has no AVX.
  mixed_march)
    # The linker keeps the first copy of each inline function, so try both orders.
    g++ "${flags[@]}" -O2 -march=native -c "$here/second_unit.cpp" -o second_unit.o
    g++ -pthread reference.o second_unit.o -o "$platform"
    "./$platform" | diff reference.txt -
    g++ -pthread second_unit.o reference.o -o "$platform"
    ;;
  *) echo "No platform '$platform'" && exit 2 ;;
esac
"${run[@]}" | diff reference.txt -
