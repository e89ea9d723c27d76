# The target flowshop_lint runs clang-tidy over every C++ file, whether or not a target builds it.
find_program(FLOWSHOP_CLANG_TIDY clang-tidy-19 REQUIRED)

# One unit, so that each template is instantiated, and so examined, once.
set(headers ${PROJECT_BINARY_DIR}/generated/all_headers.cpp)
flowshop_include_all(${headers} ${flowshop_headers})
file(GLOB_RECURSE sources CONFIGURE_DEPENDS include/*.cpp examples/*.cpp bench/*.cpp tests/*.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(compile_fail/|main[.]cpp$)")
# It declares instantiations that other files define, and so must come before them.
set(first ${PROJECT_SOURCE_DIR}/include/flowshop/compiled/plants.cpp)
list(REMOVE_ITEM sources ${first})
flowshop_combine(unit lint 1 ${headers} ${first} ${sources})

# Never built: it puts the unit into compile_commands.json, with the settings of all targets.
add_library(flowshop_linted OBJECT EXCLUDE_FROM_ALL ${unit})
flowshop_list_targets(targets examples bench tests)
foreach(target IN LISTS targets)
  target_include_directories(flowshop_linted PRIVATE
                             $<TARGET_PROPERTY:${target},INCLUDE_DIRECTORIES>)
  target_compile_definitions(flowshop_linted PRIVATE
                             $<TARGET_PROPERTY:${target},COMPILE_DEFINITIONS>)
endforeach()
list(TRANSFORM FLOWSHOP_COMPONENTS PREPEND flowshop:: OUTPUT_VARIABLE libraries)
target_link_libraries(flowshop_linted PRIVATE flowshop::compiled ${libraries})
target_include_directories(flowshop_linted PRIVATE ${PROJECT_BINARY_DIR}/generated)
# Inside its file's namespace, `main` is a function like any other.
target_compile_options(flowshop_linted PRIVATE -Wno-return-type -Wno-unused-function)

add_custom_target(flowshop_lint COMMAND ${FLOWSHOP_CLANG_TIDY} --quiet -p ${PROJECT_BINARY_DIR}
                  --config-file=${PROJECT_SOURCE_DIR}/.clang-tidy ${unit} VERBATIM)
