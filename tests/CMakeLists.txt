find_package(doctest QUIET)
if(NOT doctest_FOUND)
  message(STATUS "Leaving out the tests: doctest was not found")
  return()
endif()

add_library(flowshop_test_main OBJECT main.cpp)
target_include_directories(flowshop_test_main PUBLIC .)
target_link_libraries(flowshop_test_main PUBLIC doctest::doctest flowshop::flowshop)

flowshop_add_subfolders()

# The suite is every other source file.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp)
foreach(subfolder IN LISTS subfolders)
  list(FILTER sources EXCLUDE REGEX "^${subfolder}/")
endforeach()

add_executable(flowshop_tests)
target_link_libraries(flowshop_tests PRIVATE flowshop_test_main)
foreach(component IN ITEMS json coin_or)
  if(TARGET flowshop::${component})
    target_link_libraries(flowshop_tests PRIVATE flowshop::${component})
  else()
    list(FILTER sources EXCLUDE REGEX "^ext/${component}")
  endif()
endforeach()
target_sources(flowshop_tests PRIVATE ${sources})

add_test(NAME suite COMMAND flowshop_tests)
