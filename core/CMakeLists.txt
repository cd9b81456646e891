loosen_folder(core)
