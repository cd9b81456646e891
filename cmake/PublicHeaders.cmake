# The headers that docs/library.md shows, and those that they include.
#
# In the checkout a header is included by its place in the tree, as "core/task.h". Users write <loosen/core/task.h>, so
# they get copies under include/loosen/ of the build folder, whose includes have that prefix too.

function(loosen_copy_header source copy)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  string(REGEX REPLACE "#include \"(loosen/)?" "#include \"loosen/" text "${text}")
  file(CONFIGURE OUTPUT include/loosen/${copy} CONTENT "@text@" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY LOOSEN_PUBLISHED ${PROJECT_BINARY_DIR}/include/loosen/${copy})
endfunction()

function(loosen_publish folder)
  foreach(name ${ARGN})
    loosen_copy_header(${folder}/${name}.h ${folder}/${name}.h)
  endforeach()
endfunction()

loosen_copy_header(include/loosen/loosen.h loosen.h)
loosen_copy_header(include/loosen/error.h error.h)
loosen_publish(core
  ancestor_set choices cutoff errors execution fault ids lists method_traits objective order origin plan point_rules
  reasons report risk simulation states task temporal_plan time uses validation validity version warning)
loosen_publish(parser reading source)
loosen_publish(grounding load_options loaded_plan)
loosen_publish(postprocess
  blocks deorder_makespan fewest_orderings kk methods mld prf reorder_makespan schedule search_options vpc)
loosen_publish(pipeline commands options plan)
loosen_publish(dispatch dispatcher)
loosen_publish(supervise supervisor)
loosen_publish(output formats risk states verdict wording)

# The whole folder is installed, so a header that has left this list must not stay in an old build.
file(GLOB_RECURSE copies ${PROJECT_BINARY_DIR}/include/loosen/*.h)
get_property(published DIRECTORY PROPERTY LOOSEN_PUBLISHED)
list(REMOVE_ITEM copies ${published})
if(copies)
  file(REMOVE ${copies})
endif()
