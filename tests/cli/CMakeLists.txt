if(TARGET brep_cli)
  brep_test(cli .)
  add_dependencies(test_cli brep_cli)
endif()
