#pragma once

#include "profile/contour_index.hpp"

namespace brep::detail {

/// A quick proof that contours stay further than `distance` from each other and from themselves, except where one
/// segment joins the next. Gives nothing if it succeeds, else a point at which it could not tell.
std::optional<Vec2> doubtful_point(std::span<const Path> contours, const ContourIndex& index, double distance);

}  // namespace brep::detail
