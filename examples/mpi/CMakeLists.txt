if(NOT TARGET flowshop::mpi OR NOT TARGET flowshop_cli_parts)
  message(STATUS "Leaving out flowshop_mpi: it needs MPI and the flowshop program")
  return()
endif()

add_executable(flowshop_mpi main.cpp)
target_link_libraries(flowshop_mpi PRIVATE flowshop_cli_parts flowshop::mpi)
