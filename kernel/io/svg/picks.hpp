#pragma once

#include "io/drawing/notes.hpp"
#include "io/svg/document.hpp"

// The layers and ids that the options of a drawing pick.
namespace brep::detail {

/// Throws unless the document has each of them.
void require_svg_picks(const SvgDocument& document, const DrawingOptions& options);

bool is_svg_pick(const SvgDocument& document, const DrawingOptions& options, pugi::xml_node element);

}  // namespace brep::detail
