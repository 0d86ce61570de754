brep_test(files .)
target_link_libraries(test_files PRIVATE brep_case_model)
add_dependencies(test_files brep_cli)
