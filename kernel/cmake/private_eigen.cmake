# Eigen's templates align and allocate as the compiler's flags say, under the same names for all flags, and a linker
# keeps one copy of each. So that a program built with -march=native cannot put its copies in the place of ours, a
# shared library binds to its own, and in a static one they are renamed: by this file, run as a script.
if(CMAKE_SCRIPT_MODE_FILE)
  execute_process(COMMAND ${NM} --defined-only --portability ${ARCHIVE} OUTPUT_VARIABLE listing
                  COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "\n_Z[A-Za-z0-9_]*5Eigen[A-Za-z0-9_]* " symbols "${listing}")
  list(FILTER symbols EXCLUDE REGEX "4brep")
  list(REMOVE_DUPLICATES symbols)
  list(JOIN symbols "" names)
  string(REGEX REPLACE "\n([^ ]+) " "\\1 \\1.brep\n" renames "${names}")
  file(WRITE ${ARCHIVE}.renames "${renames}")
  execute_process(COMMAND ${OBJCOPY} --redefine-syms=${ARCHIVE}.renames ${ARCHIVE} COMMAND_ERROR_IS_FATAL ANY)
  return()
endif()

function(brep_keep_eigen_private target)
  get_target_property(type ${target} TYPE)
  if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    return()
  elseif(type STREQUAL "SHARED_LIBRARY")
    target_link_options(${target} PRIVATE LINKER:-Bsymbolic-functions)
  elseif(type STREQUAL "STATIC_LIBRARY")
    # Objects for link-time optimisation have no symbols to rename.
    target_compile_options(${target} PRIVATE -fno-lto)
    add_custom_command(TARGET ${target} POST_BUILD VERBATIM
      COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOBJCOPY=${CMAKE_OBJCOPY} -DARCHIVE=$<TARGET_FILE:${target}>
              -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  endif()
endfunction()
