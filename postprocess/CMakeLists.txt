loosen_folder(postprocess loosen_core)

find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
target_include_directories(loosen_postprocess SYSTEM PRIVATE ${CADICAL_INCLUDE_DIR})
target_link_libraries(loosen_postprocess PRIVATE loosen::cadical Threads::Threads)
