set(core_headers ${flowshop_headers})
list(FILTER core_headers EXCLUDE REGEX "/ext/")
set(generated ${PROJECT_BINARY_DIR}/generated)
flowshop_include_all(${generated}/core_headers.hpp ${core_headers})

set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(include_dir ${PROJECT_SOURCE_DIR}/include)
add_test(NAME hygiene.layers COMMAND bash ${here}/layers.sh ${include_dir}/flowshop)

# The compiled form must find what the headers alone find.
add_executable(flowshop_seeded_compiled seeded_runs.cpp)
add_executable(flowshop_seeded_headers seeded_runs.cpp)
target_link_libraries(flowshop_seeded_compiled PRIVATE flowshop::compiled)
target_link_libraries(flowshop_seeded_headers PRIVATE flowshop::flowshop)
foreach(form IN ITEMS compiled headers)
  target_compile_options(flowshop_seeded_${form} PRIVATE -O0)
endforeach()
if(NOT FLOWSHOP_TOOLCHAIN_TESTS)
  add_test(NAME hygiene.forms COMMAND bash ${here}/forms.sh
                                      $<TARGET_FILE:flowshop_seeded_compiled> $<TARGET_FILE:flowshop_seeded_headers>)
  return()
endif()

set(flags -std=c++20 ${flowshop_warnings} -Werror -I${include_dir} -I${generated})

# The include folders of the libraries that the opt-in headers need.
set(ext_flags "")
foreach(component IN LISTS FLOWSHOP_COMPONENTS)
  set(folders "$<TARGET_PROPERTY:flowshop::${component},INTERFACE_INCLUDE_DIRECTORIES>")
  list(APPEND ext_flags "-idirafter$<JOIN:${folders},$<SEMICOLON>-idirafter>")
endforeach()

add_test(NAME hygiene.alone COMMAND_EXPAND_LISTS
         COMMAND bash ${here}/alone.sh ${include_dir} clang++-19 ${flags} ${ext_flags})
add_test(NAME hygiene.macros COMMAND_EXPAND_LISTS
         COMMAND bash ${here}/macros.sh ${include_dir} g++ ${flags} ${ext_flags})
set_tests_properties(hygiene.alone PROPERTIES COST 300)

foreach(platform IN ITEMS reference unoptimised clang libc++ aarch64 old_processor mixed_march)
  add_test(NAME hygiene.platform.${platform} COMMAND bash ${here}/platform.sh ${platform} ${flags})
  set(role FIXTURES_REQUIRED)
  if(platform STREQUAL "reference")
    set(role FIXTURES_SETUP)
  endif()
  set_tests_properties(hygiene.platform.${platform} PROPERTIES ${role} reference_run COST 100)
endforeach()

set_directory_properties(PROPERTIES LABELS toolchain)
