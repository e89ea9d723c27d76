# shellcheck shell=bash
# Set-up that the project's scripts share. Sourcing it moves to the top of the project.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

# Installs those of the given Debian packages that are missing.
need_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here, so going on as if these were installed: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root, run:" >&2
      echo "  apt-get update && apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may hold all that we need.
  "${as_root[@]}" apt-get update -qq >&2 || echo "apt-get update failed; trying to install" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# Installs what the `flowshop` program builds with, and any further packages given.
need_build_tools() {
  need_packages g++ cmake ninja-build libboost-dev libcli11-dev nlohmann-json3-dev \
    libzip-dev libpugixml-dev "$@"
  if [[ -z ${CXX:-} ]] && (($(c++ -dumpversion | cut -d. -f1) < 12)); then
    need_packages g++-12
    export CXX=g++-12
  fi
  # A build folder that exists keeps its compiler and its generator.
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
}

build_program() {
  echo "Building build/bin/flowshop; the first time takes a minute or two" >&2
  cmake -S . -B build --log-level=WARNING >&2
  cmake --build build --target flowshop_cli >&2
}

cores=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
export CMAKE_BUILD_PARALLEL_LEVEL=$cores CTEST_PARALLEL_LEVEL=$cores CTEST_OUTPUT_ON_FAILURE=1
