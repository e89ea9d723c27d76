find_package(CLI11 QUIET)
if(NOT TARGET flowshop::json OR NOT TARGET CLI11::CLI11)
  message(STATUS "Leaving out the flowshop program: it needs CLI11 and nlohmann-json")
  return()
endif()

# All but main(), so that other programs can share the options, the loading and the printing.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp)
add_library(flowshop_cli_parts STATIC ${sources})
target_include_directories(flowshop_cli_parts PUBLIC .)
target_link_libraries(flowshop_cli_parts PUBLIC flowshop::flowshop
                                         PRIVATE flowshop::json CLI11::CLI11)
if(TARGET flowshop::coin_or)
  target_link_libraries(flowshop_cli_parts PUBLIC flowshop::coin_or)
  target_compile_definitions(flowshop_cli_parts PUBLIC FLOWSHOP_CLI_COIN_OR)
endif()

# CLI11 runs once, and is slow to optimise.
set_source_files_properties(program.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(flowshop_cli main.cpp)
target_link_libraries(flowshop_cli PRIVATE flowshop_cli_parts)
set_target_properties(flowshop_cli PROPERTIES OUTPUT_NAME flowshop)
