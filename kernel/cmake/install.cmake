include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/brep)

foreach(library IN LISTS libraries)
  set_target_properties(brep_${library} PROPERTIES EXPORT_NAME ${library})
  if(NOT library STREQUAL "brep")
    set_target_properties(brep_${library} PROPERTIES POSITION_INDEPENDENT_CODE ON INSTALL_RPATH "$ORIGIN")
    # Programs keep compiling, but a Solid's layout is in the headers, so binaries hold only within a minor version.
    set_target_properties(brep_${library} PROPERTIES VERSION ${PROJECT_VERSION}
                          SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
    target_compile_options(brep_${library} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
  endif()
  install(TARGETS brep_${library} EXPORT brep-targets)
endforeach()
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/brep TYPE INCLUDE)
install(EXPORT brep-targets NAMESPACE brep:: DESTINATION ${package_dir})

configure_package_config_file(cmake/brep-config.cmake.in brep-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(brep-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/brep-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/brep-config-version.cmake
              cmake/io_dependencies.cmake DESTINATION ${package_dir})
