#pragma once

#include <brep/io/drawing.hpp>

namespace brep::detail {

/// The profile of a text or binary DXF. Throws as read_drawing() does; the messages do not name the file.
Drawing dxf_drawing(std::string bytes, const DrawingOptions& options);

/// A DXF of release 2000.
std::string dxf_text(const Profile& profile);

}  // namespace brep::detail
