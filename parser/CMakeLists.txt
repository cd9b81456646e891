loosen_folder(parser)
