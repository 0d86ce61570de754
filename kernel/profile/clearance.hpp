#pragma once

#include "profile/contour_index.hpp"

namespace brep::detail {

/// A quick proof that contours stay further than `distance` from each other and from themselves, except where one
/// segment joins the next. False means only that it could not tell.
bool are_clear(std::span<const Path> contours, const ContourIndex& index, double distance);

}  // namespace brep::detail
