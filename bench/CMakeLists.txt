flowshop_add_programs("")
flowshop_add_subfolders()
