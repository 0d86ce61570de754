add_library(brep_random_sweeps STATIC)
brep_sources(brep_random_sweeps random)
target_include_directories(brep_random_sweeps PUBLIC .. ${PROJECT_SOURCE_DIR}/kernel)
target_link_libraries(brep_random_sweeps PUBLIC brep::kernel)

brep_test(sweeps suite)
target_link_libraries(test_sweeps PRIVATE brep_random_sweeps)

add_executable(brep_sweep_sweep sweep.cpp)
target_link_libraries(brep_sweep_sweep PRIVATE brep_random_sweeps)
brep_warnings(brep_sweep_sweep)
