include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/flowshop)

install(DIRECTORY include/flowshop TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/flowshop)
install(TARGETS flowshop EXPORT flowshop-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT flowshop-targets NAMESPACE flowshop:: DESTINATION ${package_dir})

write_basic_package_version_file(flowshop-config-version.cmake
                                 COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
file(RELATIVE_PATH package_to_include
     ${CMAKE_INSTALL_FULL_DATADIR}/cmake/flowshop ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(.cmake/flowshop-config.cmake.in package/flowshop-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/package/flowshop-config.cmake .cmake/boost.cmake .cmake/components.cmake
              ${PROJECT_BINARY_DIR}/flowshop-config-version.cmake
        DESTINATION ${package_dir})

file(RELATIVE_PATH pkgconfig_to_include
     ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
foreach(name IN ITEMS flowshop flowshop-compiled)
  configure_file(.cmake/${name}.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)
endforeach()

if(PROJECT_IS_TOP_LEVEL)
  # Headers need no build, so neither installing nor packing starts one.
  set(CMAKE_SKIP_INSTALL_ALL_DEPENDENCY ON)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME flowshop-${PROJECT_VERSION})
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "^${PROJECT_SOURCE_DIR}/(build[^/]*|[.]git)(/|$)")
  include(CPack)
endif()
