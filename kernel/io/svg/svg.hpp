#pragma once

#include <brep/io/drawing.hpp>

namespace brep::detail {

/// The profile of an SVG, which may be compressed. The bottom left corner of the page is the origin. Throws as
/// read_drawing() does; the messages do not name the file.
Drawing svg_drawing(std::string bytes, const DrawingOptions& options);

std::string svg_text(const Profile& profile);

}  // namespace brep::detail
