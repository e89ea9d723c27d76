flowshop_add_programs(example_)
flowshop_add_subfolders()
