find_package(doctest QUIET)
if(NOT doctest_FOUND)
  message(STATUS "Leaving out the tests: doctest was not found")
  return()
endif()

add_library(flowshop_test_main OBJECT main.cpp)
target_compile_options(flowshop_test_main PRIVATE -O0) # doctest's own code needs no speed.
target_include_directories(flowshop_test_main PUBLIC .)
target_link_libraries(flowshop_test_main PUBLIC doctest::doctest flowshop::compiled)

flowshop_add_subfolders()

# The suite is every other source file.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp)
foreach(subfolder IN LISTS subfolders)
  list(FILTER sources EXCLUDE REGEX "^${subfolder}/")
endforeach()

add_library(flowshop_counted_malloc INTERFACE)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_compile_definitions(flowshop_counted_malloc INTERFACE FLOWSHOP_TESTS_WRAP_MALLOC)
  target_link_options(flowshop_counted_malloc INTERFACE
                      LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)
endif()

set(libraries flowshop_test_main flowshop_counted_malloc)
foreach(component IN ITEMS json xlsx coin_or)
  if(TARGET flowshop::${component})
    list(APPEND libraries flowshop::${component})
  else()
    list(FILTER sources EXCLUDE REGEX "^ext/${component}")
  endif()
endforeach()

if(NOT TARGET flowshop::json)
  list(REMOVE_ITEM sources ext/xlsx_test.cpp) # It shares the fuzzer's checks.
endif()

set(support "")
set(tests "")
set(thread_tests "")
foreach(source IN LISTS sources)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${source})
  if(source MATCHES "^support/")
    list(APPEND support ${path})
    continue()
  endif()
  list(APPEND tests ${path})
  file(STRINGS ${source} threaded REGEX "(TEST_SUITE[A-Z_]*|test_suite)[(]\"threads\"")
  if(threaded)
    list(APPEND thread_tests ${path})
  endif()
endforeach()
if(FLOWSHOP_QUICK_TESTS)
  flowshop_combine(tests tests 3 ${tests})
  flowshop_combine(thread_tests thread_tests 1 ${thread_tests})
endif()

add_executable(flowshop_tests ${support} ${tests})
target_link_libraries(flowshop_tests PRIVATE ${libraries})
if(FLOWSHOP_QUICK_TESTS)
  # The library is optimised, and the tests' own code needs little speed, but for the references.
  set_source_files_properties(${tests} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release,Sanitize>:-O0>)
  set_source_files_properties(${support} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  # Of inline functions the linker keeps the first copy, which should be the optimised one.
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_link_options(flowshop_tests PRIVATE
                        LINKER:--whole-archive,$<TARGET_FILE:flowshop_compiled>,--no-whole-archive)
  endif()
endif()
# Two halves, for two cores.
set(half "*/evaluate/*,*/timing/*,*/running/*,*/heuristics_test.cpp")
add_test(NAME suite.evaluation COMMAND flowshop_tests --source-file=${half})
add_test(NAME suite.rest COMMAND flowshop_tests --source-file-exclude=${half})

# For ThreadSanitizer: only the files with threaded tests.
add_executable(flowshop_thread_tests EXCLUDE_FROM_ALL ${support} ${thread_tests})
target_link_libraries(flowshop_thread_tests PRIVATE ${libraries})
