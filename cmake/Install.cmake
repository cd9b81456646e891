include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/loosen)
install(TARGETS loosen)
install(TARGETS loosen_library loosen_core loosen_parser loosen_grounding loosen_postprocess loosen_output
        EXPORT loosenTargets)
install(DIRECTORY core parser grounding postprocess output DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/loosen
        FILES_MATCHING PATTERN "*.h")
install(EXPORT loosenTargets NAMESPACE loosen:: DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/loosenConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/loosenConfig.cmake cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/loosenConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN loosen.1 EXCLUDE)
install(FILES docs/loosen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES scripts/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME loosen)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The loosen maintainers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libstdc++6")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libcadical-dev)
  include(CPack)
endif()
