if(NOT FLOWSHOP_TOOLCHAIN_TESTS)
  return()
endif()

foreach(compiler IN ITEMS g++ clang++-19)
  add_test(NAME compile_fail.${compiler}
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${compiler} ${PROJECT_SOURCE_DIR}/include)
  set_tests_properties(compile_fail.${compiler} PROPERTIES LABELS toolchain COST 100)
endforeach()
