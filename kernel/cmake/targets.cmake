# Gives `target` the sources found under the folders that follow, with the project's warnings.
# Under BREP_UNITY each folder is one translation unit, so names private to a file must differ within a folder.
function(brep_sources target)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    foreach(source IN LISTS sources)
      cmake_path(GET source PARENT_PATH parent)
      cmake_path(RELATIVE_PATH parent BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER ${parent} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BREP_UNITY} UNITY_BUILD_MODE GROUP)
  brep_warnings(${target})
endfunction()

function(brep_warnings target)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Designated initialisers leave fields out on purpose. Contraction would make results depend on the processor.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wno-missing-field-initializers
                           -ffp-contract=off -fno-math-errno $<$<BOOL:${BREP_WERROR}>:-Werror>)
  endif()
endfunction()
