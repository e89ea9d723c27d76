cmake_minimum_required(VERSION 3.22...3.31)

file(STRINGS include/flowshop/version.hpp flowshop_version REGEX "int version_")
string(REGEX MATCHALL "[0-9]+" flowshop_version "${flowshop_version}")
list(JOIN flowshop_version "." flowshop_version)
project(flowshop VERSION ${flowshop_version} LANGUAGES CXX
        DESCRIPTION "Sequences jobs through a line of machines")

if(NOT TARGET Boost::headers)
  include(.cmake/boost.cmake)
  flowshop_find_boost(REQUIRED)
endif()
find_package(Threads REQUIRED)

add_library(flowshop INTERFACE)
add_library(flowshop::flowshop ALIAS flowshop)
target_include_directories(flowshop INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(flowshop INTERFACE cxx_std_20)
target_link_libraries(flowshop INTERFACE Boost::headers Threads::Threads)
set_property(TARGET flowshop PROPERTY FLOWSHOP_SOURCES ${PROJECT_SOURCE_DIR}/include/flowshop/compiled)

include(.cmake/components.cmake)

if(PROJECT_IS_TOP_LEVEL OR FLOWSHOP_INSTALL)
  include(.cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(.cmake/develop.cmake)
endif()

foreach(component IN LISTS FLOWSHOP_COMPONENTS)
  flowshop_find_component(${component} REQUIRED)
endforeach()

if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

foreach(component IN ITEMS compiled json xlsx coin_or mpi benchmark)
  flowshop_find_component(${component} QUIET)
  if(NOT TARGET flowshop::${component})
    message(STATUS "Leaving out flowshop::${component}: its library was not found")
  endif()
endforeach()

enable_testing()
add_subdirectory(examples)
add_subdirectory(bench)
add_subdirectory(tests)

# All that the tests run, which is everything but the benchmarks.
flowshop_list_targets(tested examples tests)
add_custom_target(flowshop_tested DEPENDS ${tested})

if(FLOWSHOP_LINT)
  include(.cmake/lint.cmake)
endif()
