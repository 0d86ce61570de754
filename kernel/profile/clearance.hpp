#pragma once

#include "profile/regions.hpp"

namespace brep::detail {

/// A quick proof that contours stay further than `distance` from each other and from themselves, except where one
/// segment joins the next. False means only that it could not tell.
bool are_clear(std::span<const Path> contours, const ContourIndex& index, const Nesting& nesting, double distance);

}  // namespace brep::detail
