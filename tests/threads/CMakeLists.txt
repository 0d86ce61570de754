brep_test(threads .)
target_link_libraries(test_threads PRIVATE brep_test_threads)
