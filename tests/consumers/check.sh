#!/usr/bin/env bash
# Builds and runs project/ in an empty folder outside the tree, with flowshop obtained in one way.
# Usage: check.sh WAY TOP VERSION
set -euo pipefail
way=$1 top=$2 version=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$(dirname "$0")/project" "$work"
cd "$work"

# As on a machine that has nothing but Boost.
bare=(--no-warn-unused-cli)
for package in doctest benchmark CLI11 nlohmann_json pugixml PkgConfig MPI; do
  bare+=("-DCMAKE_DISABLE_FIND_PACKAGE_$package=ON")
done

build_project() {
  cmake -S project -B build -DWAY="$way" -DVERSION="$version" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@"
  cmake --build build
  # Boost's own target defines BOOST_ALL_NO_LIB.
  if sed s/-DBOOST_ALL_NO_LIB// build/compile_commands.json | grep -E '"command".* -[DWOfm]'; then
    echo "A flag has leaked into the project"
    exit 1
  fi
}

# After `build_project`. Building the library takes long, so only the package goes on to link it.
add_compiled() {
  cmake -S project -B build -DWITH_COMPILED=ON -DCMAKE_BUILD_TYPE=Debug
  grep -E '"command".* -O2 .*/compiled/searches.cpp' build/compile_commands.json
  grep -E '"command".*-DFLOWSHOP_COMPILED.*with_compiled.cpp' build/compile_commands.json | grep -v -e -O2
}

case $way in
  package)
    cmake -S "$top" -B flowshop "${bare[@]}"
    cmake --install flowshop --prefix "$work/installed" >/dev/null
    rm -r flowshop
    mv installed moved
    build_project -DCMAKE_PREFIX_PATH="$work/moved" -DWITH_JSON=ON
    build/with_json
    add_compiled
    cmake build -DFLOWSHOP_COMPILED_OPTIONS=-O0
    cmake --build build --target with_compiled
    build/with_compiled
    ;;
  git)
    mkdir origin
    cp -r "$top"/{CMakeLists.txt,.cmake,include,examples,tests,bench} origin
    git -C origin init --quiet --initial-branch=main
    git -C origin add --all
    git -C origin -c user.name=test -c user.email=test@example.invalid commit --quiet -m Test
    build_project -DFROM="file://$work/origin" "${bare[@]}"
    cmake --install build --prefix "$work/installed"
    test ! -e installed # The project installs nothing, so neither may its dependency.
    add_compiled
    ;;
  subdirectory)
    build_project -DFROM="$top" -DWITH_JSON=ON
    build/with_json
    add_compiled
    ;;
  pkg-config)
    cmake -S "$top" -B flowshop "${bare[@]}"
    (cd flowshop && cpack)
    tar -xf "flowshop/flowshop-$version.tar.gz"
    export PKG_CONFIG_PATH=$work/flowshop-$version/share/pkgconfig
    read -ra flags < <(pkg-config --cflags --libs "flowshop = $version")
    mkdir build
    c++ -std=c++20 project/main.cpp "${flags[@]}" -o build/consumer
    read -ra flags < <(pkg-config --cflags --libs flowshop-compiled)
    read -ra sources < <(pkg-config --variable=sources flowshop-compiled)
    # The package's test builds these files one by one, so here they need only be the same.
    diff <(cat "${sources[@]}" | sort) <(cat "$top"/include/flowshop/compiled/*.cpp | sort)
    echo '#include <flowshop/compiled/library.ipp>' >library.cpp
    c++ -std=c++20 project/with_compiled.cpp library.cpp "${flags[@]}" -o build/with_one_file
    build/with_one_file
    # Neither Boost nor the searches' internals reach a user's file.
    c++ -std=c++20 -M project/with_compiled.cpp "${flags[@]}" >included
    if grep -E '/boost/|[.]ipp|/beam/|_tree[.]hpp' included; then exit 1; fi
    ;;
  *) echo "No way '$way'" && exit 2 ;;
esac
diff <(echo "flowshop $version: 7") <(build/consumer)
