include(CMakePackageConfigHelpers)
include(cmake/private_eigen.cmake)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/brep)

# Each component has its own file of targets, so that a program needs the dependencies of only those that it asks for.
foreach(component IN LISTS components)
  set_target_properties(brep_${component} PROPERTIES EXPORT_NAME ${component} POSITION_INDEPENDENT_CODE ON
                        INSTALL_RPATH "$ORIGIN" CXX_VISIBILITY_PRESET default)
  # Programs keep compiling, but a Solid's layout is in the headers, so binaries hold only within a minor version.
  set_target_properties(brep_${component} PROPERTIES VERSION ${PROJECT_VERSION}
                        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
  target_compile_options(brep_${component} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  brep_keep_eigen_private(brep_${component})
  install(TARGETS brep_${component} EXPORT brep-${component}-targets)
  install(EXPORT brep-${component}-targets NAMESPACE brep:: DESTINATION ${package_dir})
  if(NOT component STREQUAL "kernel")
    install(FILES cmake/${component}_dependencies.cmake DESTINATION ${package_dir})
  endif()
endforeach()
foreach(group io brep)
  if(TARGET brep_${group})
    set_target_properties(brep_${group} PROPERTIES EXPORT_NAME ${group})
    install(TARGETS brep_${group} EXPORT brep-targets)
  endif()
endforeach()
install(EXPORT brep-targets NAMESPACE brep:: DESTINATION ${package_dir})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/brep TYPE INCLUDE)

configure_package_config_file(cmake/brep-config.cmake.in brep-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(brep-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/brep-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/brep-config-version.cmake
              DESTINATION ${package_dir})
