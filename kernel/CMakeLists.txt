include(GNUInstallDirs)

# Eigen 5 does not answer a request for 3.4, so the version is checked in vector.hpp.
if(NOT TARGET Eigen3::Eigen)
  find_package(Eigen3 REQUIRED NO_MODULE)
endif()
if(NOT TARGET Boost::headers)
  find_package(Boost 1.74 REQUIRED CONFIG)
endif()

# The folders of io that need no further library belong to brep::kernel.
set(kernel_formats io/file io/native io/step io/stl)

add_library(brep_kernel)
add_library(brep::kernel ALIAS brep_kernel)
brep_sources(brep_kernel core geometry topology profile query mesh model testing ${kernel_formats})
target_compile_features(brep_kernel PUBLIC cxx_std_20)
target_include_directories(brep_kernel
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE .)
target_link_libraries(brep_kernel PUBLIC Eigen3::Eigen Boost::headers)
set_source_files_properties(core/version.cpp PROPERTIES COMPILE_DEFINITIONS BREP_VERSION="${PROJECT_VERSION}")
set(libraries kernel brep)

if(BREP_THREADS AND NOT TARGET TBB::tbb)
  find_package(TBB QUIET CONFIG)
endif()
set(with_threads OFF)
if(BREP_THREADS AND TARGET TBB::tbb)
  set(with_threads ON)
  target_link_libraries(brep_kernel PRIVATE TBB::tbb)
  set_source_files_properties(core/parallel.cpp PROPERTIES COMPILE_DEFINITIONS BREP_THREADS)
endif()

add_library(brep_brep INTERFACE)
add_library(brep::brep ALIAS brep_brep)
target_link_libraries(brep_brep INTERFACE brep_kernel)

if(BREP_IO)
  include(cmake/io_dependencies.cmake)
  file(GLOB formats CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} io/*)
  list(REMOVE_ITEM formats ${kernel_formats})
  if(formats)
    add_library(brep_io)
    add_library(brep::io ALIAS brep_io)
    brep_sources(brep_io ${formats})
    target_include_directories(brep_io PRIVATE .)
    include(io/view/page/page.cmake)
    brep_embed_page(brep_io)
    find_package(nlohmann_json 3 REQUIRED)
    target_link_libraries(brep_io PUBLIC brep_kernel
      PRIVATE ${BREP_IO_LIBRARIES} $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
    target_link_libraries(brep_brep INTERFACE brep_io)
    list(APPEND libraries io)
  endif()
endif()

if(BREP_CLI AND BREP_IO AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  find_package(CLI11 2 REQUIRED)
  find_package(nlohmann_json 3 REQUIRED)
  add_executable(brep_cli)
  brep_sources(brep_cli cli)
  set_target_properties(brep_cli PROPERTIES OUTPUT_NAME brep INSTALL_RPATH "$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
  target_include_directories(brep_cli PRIVATE .)
  target_link_libraries(brep_cli PRIVATE brep::brep CLI11::CLI11 nlohmann_json::nlohmann_json)
  install(TARGETS brep_cli)
endif()

include(cmake/install.cmake)
