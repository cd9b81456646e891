loosen_folder(postprocess loosen_core)

# Two units, so that work on the planner need not compile the rest.
get_target_property(sources loosen_postprocess SOURCES)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ordering)
list(FILTER sources INCLUDE REGEX "/postprocess/(improve|planning)[./]")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP planning)
set_target_properties(loosen_postprocess PROPERTIES UNITY_BUILD_MODE GROUP)

find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
target_include_directories(loosen_postprocess SYSTEM PRIVATE ${CADICAL_INCLUDE_DIR})
target_link_libraries(loosen_postprocess PRIVATE loosen::cadical Threads::Threads)
