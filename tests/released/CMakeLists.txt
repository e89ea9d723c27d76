# Programs that were written against a release keep working. These tests read it from git.
if(NOT FLOWSHOP_TOOLCHAIN_TESTS)
  return()
endif()

set(later "")
foreach(release IN ITEMS 8e3deb2 6b92e97)
  foreach(part IN ITEMS examples program)
    add_test(NAME released.${release}.${part} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/build.sh ${part}
                                                      ${PROJECT_SOURCE_DIR} ${release} ${later})
    set_tests_properties(released.${release}.${part} PROPERTIES COST 200)
  endforeach()
  add_test(NAME released.${release}.includes
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/includes.py ${release})
  set(later ${release})
endforeach()

set_directory_properties(PROPERTIES LABELS toolchain)
