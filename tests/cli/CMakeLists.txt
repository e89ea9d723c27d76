find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT TARGET flowshop_cli OR NOT Python3_FOUND)
  message(STATUS "Leaving out the program's tests: they need the program and Python 3")
  return()
endif()

add_test(NAME program COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/program_test.py)
add_test(NAME program_papers COMMAND Python3::Interpreter -B
                                     ${CMAKE_CURRENT_SOURCE_DIR}/papers_test.py)
add_test(NAME program_reading COMMAND Python3::Interpreter -B
                                      ${CMAKE_CURRENT_SOURCE_DIR}/reading_test.py)
set_tests_properties(program_reading PROPERTIES ENVIRONMENT FLOWSHOP=$<TARGET_FILE:flowshop_cli>)
set_tests_properties(program program_papers
                     PROPERTIES ENVIRONMENT FLOWSHOP=$<TARGET_FILE:flowshop_cli>)
