# What `cmake --install` and the .deb of `cpack` hold.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# A cluster's libraries are where its modules put them, and the binary should still find them.
set_target_properties(betwixt_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS betwixt_library EXPORT betwixt INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/betwixt TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/betwixt)
install(EXPORT betwixt NAMESPACE betwixt:: FILE betwixt-config.cmake DESTINATION ${package_folder})
write_basic_package_version_file(betwixt-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/betwixt-config-version.cmake DESTINATION ${package_folder})

if(NOT BETWIXT_MPI)
  return()
endif()

set_target_properties(betwixt PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

add_custom_command(OUTPUT betwixt.1 betwixt.bash
  COMMAND betwixt --man-page > betwixt.1
  COMMAND betwixt --bash-completion > betwixt.bash
  DEPENDS betwixt)
add_custom_target(manual ALL DEPENDS betwixt.1 betwixt.bash)

install(TARGETS betwixt)
install(DIRECTORY jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/betwixt USE_SOURCE_PERMISSIONS)
install(FILES ${PROJECT_BINARY_DIR}/betwixt.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/betwixt.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME betwixt)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The betwixt developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, graphviz")
include(CPack)
