loosen_folder(core)
target_compile_definitions(loosen_core PRIVATE LOOSEN_VERSION="${PROJECT_VERSION}")
