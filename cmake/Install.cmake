include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/loosen)
install(TARGETS loosen)
install(TARGETS loosen_library loosen_core loosen_parser loosen_grounding loosen_postprocess loosen_pipeline
                loosen_dispatch loosen_output EXPORT loosenTargets)

# The public headers, and those that they need. A header that is listed here has to keep its path and its meaning.
function(loosen_install_headers folder)
  list(TRANSFORM ARGN REPLACE "(.+)" "${folder}/\\1.h")
  install(FILES ${ARGN} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/loosen/${folder})
endfunction()
install(DIRECTORY include/loosen DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
loosen_install_headers(core
  action_space ancestor_set bits block_tree choices concurrency conflict_runs cutoff errors execution
  happening ids linearisations lists operator_table order origin plan point_rules reasons report simulation
  start_windows statement task temporal_plan time timeline uses validity version warning)
loosen_install_headers(parser
  action_reader declarations encoding formula_reader json_plan log_formats manifest pddl
  plan_reader plan_syntax reading sexpr side_files side_rule slips source step_line syntax table words)
loosen_install_headers(grounding
  load_options loaded_plan)
loosen_install_headers(postprocess
  blocks causal_links deorder_makespan dppl fewest_orderings kk methods mld prf prune
  reorder_makespan schedule search_options vpc)
loosen_install_headers(pipeline
  commands options plan)
loosen_install_headers(dispatch
  dispatcher)
loosen_install_headers(output
  comparison escape formats page plot run_row scores table wording)

install(EXPORT loosenTargets NAMESPACE loosen:: DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/loosenConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/loosenConfig.cmake cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/loosenConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES README.md CHANGELOG.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN loosen.1 EXCLUDE)
install(FILES docs/loosen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES scripts/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME loosen)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The loosen maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  if(loosen_has_static_libraries)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6")
  else()
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  endif()
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libcadical-dev)
  include(CPack)
endif()
