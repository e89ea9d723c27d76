if(NOT FLOWSHOP_TOOLCHAIN_TESTS)
  return()
endif()

foreach(way IN ITEMS package git subdirectory pkg-config)
  add_test(NAME consumer.${way} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/check.sh ${way}
                                        ${PROJECT_SOURCE_DIR} ${PROJECT_VERSION})
  set_tests_properties(consumer.${way} PROPERTIES LABELS toolchain COST 50)
endforeach()
