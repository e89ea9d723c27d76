flowshop_add_programs(example_)
if(FLOWSHOP_QUICK_TESTS)
  # Optimising doubles an example's compile time. The tour keeps -O2 for its warnings.
  list(FILTER programs EXCLUDE REGEX "_tour$")
  foreach(program IN LISTS programs)
    target_compile_options(${program} PRIVATE -O0)
  endforeach()
endif()

flowshop_add_subfolders()
