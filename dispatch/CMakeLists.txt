loosen_folder(dispatch loosen_core)
