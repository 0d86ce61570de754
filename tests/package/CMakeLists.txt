foreach(way installed fetched)
  add_test(NAME package_${way}
           COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR} -DBINARY=${PROJECT_BINARY_DIR}
                   -DGENERATOR=${CMAKE_GENERATOR} -DCOMPILER=${CMAKE_CXX_COMPILER} -DWITH_IO=${BREP_IO}
                   -DEIGEN=${Eigen3_DIR} -DCATCH=${Catch2_DIR} "-DLINK_FLAGS=${CMAKE_EXE_LINKER_FLAGS}"
                   "-DFLAGS=${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE}" -P ${CMAKE_CURRENT_SOURCE_DIR}/consume.cmake)
endforeach()
# It compiles the kernel once more, so it goes first and the short tests run beside it.
set_tests_properties(package_fetched PROPERTIES COST 1000)
