loosen_folder(postprocess loosen_core)

# Three units, so that work on one search need not compile the rest.
get_target_property(sources loosen_postprocess SOURCES)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ordering)
list(FILTER sources INCLUDE REGEX "/postprocess/(bounds|improve|planning|repair)[./]")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP planning)
list(FILTER sources INCLUDE REGEX "/postprocess/bounds/")
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP bounds)
# nauty's header defines names such as `set` and `TRUE`.
set_source_files_properties(bounds/automorphisms.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(loosen_postprocess PROPERTIES UNITY_BUILD_MODE GROUP)

find_path(CADICAL_INCLUDE_DIR cadical.hpp REQUIRED)
find_path(CLP_INCLUDE_DIR coin/Clp_C_Interface.h REQUIRED)
find_path(NAUTY_INCLUDE_DIR nausparse.h PATH_SUFFIXES nauty REQUIRED)
target_include_directories(loosen_postprocess SYSTEM PRIVATE ${CADICAL_INCLUDE_DIR} ${CLP_INCLUDE_DIR} ${NAUTY_INCLUDE_DIR})
target_link_libraries(loosen_postprocess PRIVATE loosen::cadical loosen::Clp loosen::nauty Threads::Threads)
