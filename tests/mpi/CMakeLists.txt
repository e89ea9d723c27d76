if(NOT TARGET flowshop::mpi)
  message(STATUS "Leaving out the MPI tests: MPI was not found")
  return()
endif()

add_executable(flowshop_mpi_tests mpi_test.cpp)
set_source_files_properties(mpi_test.cpp PROPERTIES COMPILE_DEFINITIONS DOCTEST_CONFIG_IMPLEMENT)
target_compile_definitions(flowshop_mpi_tests PRIVATE
                           FLOWSHOP_CHECKPOINTS="${CMAKE_CURRENT_SOURCE_DIR}/stored")
target_link_libraries(flowshop_mpi_tests PRIVATE flowshop::compiled flowshop::mpi doctest::doctest)

foreach(ranks IN ITEMS 1 2 4)
  add_test(NAME mpi_${ranks}_ranks
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/local_ranks.sh ${ranks}
                   $<TARGET_FILE:flowshop_mpi_tests>)
  set_tests_properties(mpi_${ranks}_ranks PROPERTIES TIMEOUT 300)
endforeach()

if(TARGET flowshop_mpi)
  add_test(NAME mpi_program
           COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/program_test.sh $<TARGET_FILE:flowshop_mpi>
                   $<TARGET_FILE:flowshop_mpi_tests>)
  set_tests_properties(mpi_program PROPERTIES TIMEOUT 300)
endif()
