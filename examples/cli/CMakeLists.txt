find_package(CLI11 QUIET)
if(NOT TARGET flowshop::json OR NOT TARGET CLI11::CLI11)
  message(STATUS "Leaving out the flowshop program: it needs CLI11 and nlohmann-json")
  return()
endif()

# All but main(), so that other programs can share the options, the loading and the printing. The
# searches and kernels are the compiled library's. What is left runs once, before and after them, so
# it is one unit and lightly optimised; CLI11 is not optimised at all.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp)
add_library(flowshop_cli_parts STATIC ${sources})
target_link_libraries(flowshop_cli_parts PRIVATE flowshop::json CLI11::CLI11)
target_compile_options(flowshop_cli_parts PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(flowshop_cli_parts PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(program.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(flowshop_cli_parts PUBLIC .)
target_link_libraries(flowshop_cli_parts PUBLIC flowshop::compiled)
if(TARGET flowshop::coin_or)
  target_link_libraries(flowshop_cli_parts PUBLIC flowshop::coin_or)
  target_compile_definitions(flowshop_cli_parts PUBLIC FLOWSHOP_CLI_COIN_OR)
endif()

add_executable(flowshop_cli main.cpp)
target_link_libraries(flowshop_cli PRIVATE flowshop_cli_parts)
set_target_properties(flowshop_cli PROPERTIES OUTPUT_NAME flowshop)
