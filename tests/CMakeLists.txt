find_package(Catch2 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(ZLIB REQUIRED)

add_library(brep_test_support STATIC)
brep_sources(brep_test_support support)
target_include_directories(brep_test_support PUBLIC . ${PROJECT_SOURCE_DIR}/kernel)
target_link_libraries(brep_test_support PUBLIC brep::brep Catch2::Catch2 nlohmann_json::nlohmann_json
                      PRIVATE ZLIB::ZLIB)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "BREP_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BREP_BIN_DIR=\"${PROJECT_BINARY_DIR}/bin\"")

# For programs that include support/threads.hpp.
add_library(brep_test_threads INTERFACE)
if(BREP_THREADS)
  find_package(TBB QUIET CONFIG)
  if(TARGET TBB::tbb)
    target_compile_definitions(brep_test_threads INTERFACE BREP_THREADS)
    target_link_libraries(brep_test_threads INTERFACE TBB::tbb)
  endif()
endif()

# Makes the Catch2 program test_<name> from the sources under `folder`.
function(brep_test name folder)
  add_executable(test_${name})
  brep_sources(test_${name} ${folder})
  # The tests' time goes to the library; optimising their own code only slows the build.
  target_compile_options(test_${name} PRIVATE -O0)
  target_link_libraries(test_${name} PRIVATE brep_test_support)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# A folder with a CMakeLists.txt describes itself. Any other is one test program.
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders support CMakeLists.txt)
foreach(folder IN LISTS folders)
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  else()
    brep_test(${folder} ${folder})
  endif()
endforeach()
