#pragma once

#include "io/drawing/artwork.hpp"

namespace brep::detail {

/// The strokes in the model space of a text or binary DXF, seen from +z.
Artwork dxf_artwork(std::string bytes, const DrawingOptions& options);

/// A DXF of release 2000.
std::string dxf_text(const Profile& profile);

}  // namespace brep::detail
