include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/lgrass")

foreach(program lgrass-program lgrass-contest lgrass-bench)
  if(TARGET ${program})
    # scripts/run does not build them all.
    install(TARGETS ${program} RUNTIME DESTINATION "${CMAKE_INSTALL_BINDIR}" OPTIONAL)
    # A shared CUDA runtime lies outside the system's folders.
    set_target_properties(${program} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  endif()
endforeach()
install(TARGETS lgrass EXPORT lgrass ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}")
if(TARGET lgrass-c)
  install(TARGETS lgrass-c EXPORT lgrass LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
  file(RELATIVE_PATH prefix_from_pkgconfig "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  file(RELATIVE_PATH include_from_prefix "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
  configure_file(cmake/lgrass.pc.in lgrass.pc @ONLY)
  install(FILES "${PROJECT_BINARY_DIR}/lgrass.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endif()
install(DIRECTORY include/lgrass DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT lgrass NAMESPACE lgrass:: FILE lgrassTargets.cmake DESTINATION "${package_dir}")
configure_file(cmake/lgrassConfig.cmake.in lgrassConfig.cmake @ONLY)
# A program that is written against one release works with every later one.
write_basic_package_version_file(lgrassConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/lgrassConfig.cmake" "${PROJECT_BINARY_DIR}/lgrassConfigVersion.cmake"
  cmake/Metis.cmake DESTINATION "${package_dir}")
install(FILES LICENSE README.md CITATION.cff DESTINATION "${CMAKE_INSTALL_DOCDIR}")
install(DIRECTORY docs DESTINATION "${CMAKE_INSTALL_DOCDIR}" REGEX "conf[.]py|__pycache__" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The LGRASS developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only to link the library into one's own program.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libarchive-dev, zlib1g-dev, libexpat1-dev, libmetis-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS libeigen3-dev)
include(CPack)
