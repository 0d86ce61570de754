#pragma once

#include "io/svg/geometry.hpp"
#include "profile/subpath.hpp"

namespace brep::detail {

/// The subpaths, in user units, of the path or basic shape `name`; nothing for another kind of element.
/// Each starts and runs as SVG says, which its dashes show. Throws Error{invalid_argument}.
std::optional<std::vector<Subpath>> svg_shape(std::string_view name, SvgGeometry& geometry, const SvgScales& scales);

}  // namespace brep::detail
