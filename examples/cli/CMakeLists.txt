find_package(CLI11 QUIET)
if(NOT TARGET flowshop::json OR NOT TARGET CLI11::CLI11)
  message(STATUS "Leaving out the flowshop program: it needs CLI11 and nlohmann-json")
  return()
endif()

# What runs once, before and after the search. To keep the build short it is one unit, and lightly
# optimised; CLI11 is not optimised at all.
set(front command.cpp evaluate_command.cpp generate_command.cpp load_file.cpp monitor.cpp
          problem.cpp program.cpp report.cpp result_table.cpp solve_command.cpp terminal.cpp)
add_library(flowshop_cli_front OBJECT ${front})
target_link_libraries(flowshop_cli_front PRIVATE flowshop::flowshop flowshop::json CLI11::CLI11)
target_compile_options(flowshop_cli_front PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(flowshop_cli_front PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(program.cpp PROPERTIES COMPILE_OPTIONS -O0)

# All but main(), so that other programs can share the options, the loading and the printing.
file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(REMOVE_ITEM sources main.cpp ${front})
add_library(flowshop_cli_parts STATIC ${sources} $<TARGET_OBJECTS:flowshop_cli_front>)
# The searches and bounds share much code, which one unit compiles once. The evaluators are a unit of
# the same size, for a second core.
set_target_properties(flowshop_cli_parts PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(evaluators.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(flowshop_cli_parts PUBLIC .)
target_link_libraries(flowshop_cli_parts PUBLIC flowshop::flowshop)
if(TARGET flowshop::coin_or)
  target_link_libraries(flowshop_cli_parts PUBLIC flowshop::coin_or)
  target_compile_definitions(flowshop_cli_parts PUBLIC FLOWSHOP_CLI_COIN_OR)
endif()

add_executable(flowshop_cli main.cpp)
target_link_libraries(flowshop_cli PRIVATE flowshop_cli_parts)
set_target_properties(flowshop_cli PROPERTIES OUTPUT_NAME flowshop)
