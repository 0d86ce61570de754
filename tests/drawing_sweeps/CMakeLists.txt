# Sweeps whole icon sets and fonts. It is too slow for the tests: ./dev icons and ./dev glyphs run it.
find_package(PNG)
if(PNG_FOUND)
  add_executable(brep_drawing_sweeps EXCLUDE_FROM_ALL)
  brep_sources(brep_drawing_sweeps .)
  target_link_libraries(brep_drawing_sweeps PRIVATE brep::brep PNG::PNG)
endif()
