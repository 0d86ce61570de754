# Puts the viewer's page together, with its style and scripts inline, as a header that `target` can include.
function(brep_embed_page target)
  set(folder ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(scripts data.js camera.js render.js pick.js overlay.js panel.js)
  foreach(name page.html page.css ${scripts})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/${name})
  endforeach()
  set(script "")
  foreach(name IN LISTS scripts)
    file(READ ${folder}/${name} text)
    string(APPEND script "${text}")
  endforeach()
  file(READ ${folder}/page.css style)
  file(READ ${folder}/page.html page)
  string(REPLACE "@style@" "${style}" page "${page}")
  string(REPLACE "@script@" "${script}" page "${page}")
  file(CONFIGURE OUTPUT generated/page_template.hpp @ONLY CONTENT [[#pragma once
#include <string_view>
namespace brep::detail::picture {
inline constexpr std::string_view page_template = R"page(@page@)page";
}
]])
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()
