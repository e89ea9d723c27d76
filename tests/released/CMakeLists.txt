# Programs that were written against a release keep working. These tests read it from git.
if(NOT FLOWSHOP_TOOLCHAIN_TESTS)
  return()
endif()

set(release 6b92e97)
foreach(part IN ITEMS examples program)
  add_test(NAME released.${part} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/build.sh ${part}
                                         ${PROJECT_SOURCE_DIR} ${release})
  set_tests_properties(released.${part} PROPERTIES COST 200)
endforeach()
add_test(NAME released.includes
         COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/includes.py ${release})

set_directory_properties(PROPERTIES LABELS toolchain)
