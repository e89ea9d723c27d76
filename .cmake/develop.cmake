# Settings for flowshop's own programs and tests. No project that uses flowshop sees them.

# -O2 rather than CMake's -O3: it is what most users build with, so it is what we test and measure.
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(FLOWSHOP_WERROR "Treat compiler warnings as errors" OFF)
option(FLOWSHOP_QUICK_TESTS "Combine the suite into a few units, and build examples at -O0" OFF)
option(FLOWSHOP_TOOLCHAIN_TESTS "Add the tests that run compilers, CMake and qemu" OFF)
option(FLOWSHOP_LINT "Add the target flowshop_lint, which runs clang-tidy" OFF)

set(flowshop_warnings -Wall -Wextra -Wpedantic -Wconversion -Wshadow)
add_compile_options(${flowshop_warnings} $<$<BOOL:${FLOWSHOP_WERROR}>:-Werror>)

find_package(benchmark QUIET)
include(${CMAKE_CURRENT_LIST_DIR}/combine.cmake)

file(GLOB_RECURSE flowshop_headers CONFIGURE_DEPENDS
     RELATIVE ${PROJECT_SOURCE_DIR}/include include/*.hpp)

# Writes a file that includes the given headers.
function(flowshop_include_all file)
  list(TRANSFORM ARGN REPLACE "(.+)" "#include <\\1>\n" OUTPUT_VARIABLE lines)
  string(CONCAT text ${lines})
  file(CONFIGURE OUTPUT ${file} CONTENT "${text}")
endfunction()

# Lists in `out` the programs and libraries that a full build makes in and below the given folders.
function(flowshop_list_targets out)
  set(found "")
  foreach(folder IN LISTS ARGN)
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
      get_target_property(type ${target} TYPE)
      get_target_property(excluded ${target} EXCLUDE_FROM_ALL)
      if(NOT excluded AND NOT type MATCHES "UTILITY|INTERFACE")
        list(APPEND found ${target})
      endif()
    endforeach()
    get_directory_property(children DIRECTORY ${folder} SUBDIRECTORIES)
    flowshop_list_targets(below ${children})
    list(APPEND found ${below})
  endforeach()
  set(${out} ${found} PARENT_SCOPE)
endfunction()

# Adds each subfolder that has a CMakeLists.txt, and lists them in `subfolders`.
macro(flowshop_add_subfolders)
  file(GLOB subfolders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
  list(TRANSFORM subfolders REPLACE "/CMakeLists.txt$" "")
  foreach(subfolder IN LISTS subfolders)
    add_subdirectory(${subfolder})
  endforeach()
endmacro()

# Makes a program of each source file in this folder, and lists them in `programs`. One that
# includes an opt-in header, or is named *_bench.cpp, gets that library or is left out.
function(flowshop_add_programs prefix)
  set(programs "")
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    file(STRINGS ${source} libraries REGEX "^#include <flowshop/ext/(json|xlsx|coin_or|mpi|benchmark)[.]hpp>")
    list(TRANSFORM libraries REPLACE ".*/(.*)[.]hpp.*" "flowshop::\\1")
    if(name MATCHES "_bench$")
      list(APPEND libraries benchmark::benchmark)
    endif()
    set(missing "")
    foreach(library IN LISTS libraries)
      if(NOT TARGET ${library})
        list(APPEND missing ${library})
      endif()
    endforeach()
    if(missing)
      message(STATUS "Leaving out ${prefix}${name}: it needs ${missing}")
      continue()
    endif()
    add_executable(${prefix}${name} ${source})
    target_link_libraries(${prefix}${name} PRIVATE flowshop::compiled ${libraries})
    list(APPEND programs ${prefix}${name})
  endforeach()
  set(programs ${programs} PARENT_SCOPE)
endfunction()
