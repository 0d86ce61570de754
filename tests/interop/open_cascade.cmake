# Makes the target brep_open_cascade if Open CASCADE is installed. Its own CMake package is not used, since that fails
# unless every module is installed, the graphical ones included.
find_path(BREP_OCCT_INCLUDE STEPControl_Reader.hxx PATH_SUFFIXES opencascade)
find_library(BREP_OCCT_STEP NAMES TKDESTEP TKSTEP)
if(BREP_OCCT_INCLUDE AND BREP_OCCT_STEP AND NOT TARGET brep_open_cascade)
  add_library(brep_open_cascade INTERFACE)
  target_include_directories(brep_open_cascade SYSTEM INTERFACE ${BREP_OCCT_INCLUDE})
  target_link_libraries(brep_open_cascade INTERFACE ${BREP_OCCT_STEP})
  foreach(name TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKGeomAlgo TKTopAlgo TKPrim TKBO TKBool TKOffset TKFillet
               TKMesh TKShHealing TKXSBase TKCDF TKLCAF TKXCAF TKXDESTEP)
    find_library(BREP_OCCT_${name} ${name})
    if(BREP_OCCT_${name})
      target_link_libraries(brep_open_cascade INTERFACE ${BREP_OCCT_${name}})
    endif()
  endforeach()
endif()
