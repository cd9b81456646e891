# The headers that docs/library.md shows, and those that they include.
#
# In the checkout a header is included by its place in the tree, as "core/task.h". Users write <loosen/core/task.h>, so
# they get copies under include/loosen/ of the build folder, whose includes have that prefix too.

function(loosen_copy_header source copy)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(READ ${source} text)
  string(REGEX REPLACE "#include \"(loosen/)?" "#include \"loosen/" text "${text}")
  file(CONFIGURE OUTPUT include/loosen/${copy} CONTENT "@text@" @ONLY)
endfunction()

function(loosen_publish folder)
  foreach(name ${ARGN})
    loosen_copy_header(${folder}/${name}.h ${folder}/${name}.h)
  endforeach()
endfunction()

loosen_copy_header(include/loosen/loosen.h loosen.h)
loosen_copy_header(include/loosen/error.h error.h)
loosen_publish(core
  action_space ancestor_set bits block_tree choices concurrency conflict_runs cutoff errors execution
  happening ids linearisations lists method_traits objective operator_table order origin plan point_rules reasons report simulation
  start_windows statement task temporal_plan time timeline uses validity version warning)
loosen_publish(parser
  action_reader declarations encoding formula_reader json_plan log_formats manifest pddl
  plan_reader plan_syntax reading sexpr side_files side_rule slips source step_line syntax table words)
loosen_publish(grounding
  load_options loaded_plan)
loosen_publish(postprocess
  blocks causal_links deorder_makespan dppl fewest_orderings kk methods mld prf prune
  reorder_makespan schedule search_options vpc)
loosen_publish(pipeline
  commands options plan)
loosen_publish(dispatch
  dispatcher)
loosen_publish(output
  comparison escape formats page plot run_row scores table wording)
