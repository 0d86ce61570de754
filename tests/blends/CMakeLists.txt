brep_test(blends suite)

add_executable(brep_blend_sweep sweep.cpp)
target_link_libraries(brep_blend_sweep PRIVATE brep_case_model brep_test_support)
brep_warnings(brep_blend_sweep)
