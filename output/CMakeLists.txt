loosen_folder(output loosen_core)
