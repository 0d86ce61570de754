#pragma once

#include "io/drawing/artwork.hpp"

namespace brep::detail {

/// The visible shapes of an SVG, which may be compressed. The bottom left corner of the page is the origin.
Artwork svg_artwork(std::string bytes, const DrawingOptions& options);

std::string svg_text(const Profile& profile);

}  // namespace brep::detail
