# Built on request only: docs/contributing.md has the commands.
if(NOT TARGET flowshop::json OR NOT TARGET flowshop::xlsx OR NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  return()
endif()

set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
add_executable(flowshop_fuzz EXCLUDE_FROM_ALL fuzz.cpp)
target_link_libraries(flowshop_fuzz PRIVATE flowshop::json flowshop::xlsx)
target_compile_definitions(flowshop_fuzz PRIVATE _GLIBCXX_ASSERTIONS)
target_compile_options(flowshop_fuzz PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(flowshop_fuzz PRIVATE ${sanitizers})
