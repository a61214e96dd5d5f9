# What `cmake --install` puts in place, and what find_package(wm) reads afterwards.

include(CMakePackageConfigHelpers)
set(WM_CONFIG_DIR ${CMAKE_INSTALL_LIBDIR}/cmake/wm)

install(TARGETS wm wm_header_only EXPORT wm-targets)
install(EXPORT wm-targets NAMESPACE wm:: DESTINATION ${WM_CONFIG_DIR})
install(DIRECTORY include/wm TYPE INCLUDE PATTERN cad EXCLUDE)

if(TARGET wm_cad)
  set_target_properties(wm_cad PROPERTIES EXPORT_NAME cad)
  install(TARGETS wm_cad EXPORT wm-cad-targets)
  install(EXPORT wm-cad-targets NAMESPACE wm:: DESTINATION ${WM_CONFIG_DIR})
  install(DIRECTORY include/wm/cad DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/wm)
endif()

if(TARGET wm_cli)
  install(TARGETS wm_cli)
endif()
if(TARGET wm_kernel)
  install(TARGETS wm_kernel DESTINATION ${CMAKE_INSTALL_LIBDIR}/wm)
endif()

install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

configure_package_config_file(cmake/wm-config.cmake.in ${PROJECT_BINARY_DIR}/wm-config.cmake
                              INSTALL_DESTINATION ${WM_CONFIG_DIR})
# Programs written against a release keep working with every later one.
write_basic_package_version_file(${PROJECT_BINARY_DIR}/wm-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/wm-config.cmake ${PROJECT_BINARY_DIR}/wm-config-version.cmake
        DESTINATION ${WM_CONFIG_DIR})
