# The target flowshop_lint runs clang-tidy over every C++ file, whether or not a target builds it.
find_program(FLOWSHOP_CLANG_TIDY clang-tidy-19 REQUIRED)

set(units "")
foreach(folder IN ITEMS tests examples bench)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/tests/(compile_fail/|main[.]cpp$)")
  flowshop_combine(combined lint_${folder} 2 ${sources})
  list(APPEND units ${combined})
endforeach()
flowshop_include_all(${PROJECT_BINARY_DIR}/combined/lint_headers.cpp ${flowshop_headers})
list(APPEND units ${PROJECT_BINARY_DIR}/combined/lint_headers.cpp)

# Never built: it puts the units into compile_commands.json, with the settings of all targets.
add_library(flowshop_linted OBJECT EXCLUDE_FROM_ALL ${units})
flowshop_list_targets(targets examples bench tests)
foreach(target IN LISTS targets)
  target_include_directories(flowshop_linted PRIVATE
                             $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
  target_compile_definitions(flowshop_linted PRIVATE
                             $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
endforeach()
list(TRANSFORM FLOWSHOP_COMPONENTS PREPEND flowshop:: OUTPUT_VARIABLE libraries)
target_link_libraries(flowshop_linted PRIVATE flowshop::flowshop ${libraries})
target_include_directories(flowshop_linted PRIVATE ${PROJECT_BINARY_DIR}/generated)
# Inside its file's namespace, `main` is a function like any other.
target_compile_options(flowshop_linted PRIVATE -Wno-return-type -Wno-unused-function)

add_custom_target(flowshop_lint)
foreach(unit IN LISTS units)
  cmake_path(GET unit STEM name)
  add_custom_target(${name} COMMAND ${FLOWSHOP_CLANG_TIDY} --quiet -p ${PROJECT_BINARY_DIR}
                    --config-file=${PROJECT_SOURCE_DIR}/.clang-tidy ${unit} VERBATIM)
  add_dependencies(flowshop_lint ${name})
endforeach()
