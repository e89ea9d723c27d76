# An example ends with what it prints, and must print just that.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  if(NOT TARGET example_${name})
    continue()
  elseif(name MATCHES "_bench$")
    add_test(NAME example.${name} COMMAND example_${name} --benchmark_min_time=0.001)
    set_tests_properties(example.${name} PROPERTIES PASS_REGULAR_EXPRESSION "insertions/baseline"
                         FAIL_REGULAR_EXPRESSION "ERROR|terminate")
  else()
    add_test(NAME example.${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${source}
                                          $<TARGET_FILE:example_${name}>)
  endif()
endforeach()
