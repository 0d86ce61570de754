#pragma once

#include <brep/profile/profile.hpp>
#include <optional>
#include <span>

namespace brep::detail {

/// The regions inside closed contours that may touch, whose segments are numbered in order. Gives nothing if they
/// turn out to be clear of each other. Throws Error{self_intersection} where they cross or run together.
std::optional<std::vector<Region>> regions_if_touching(std::span<const Path> contours, const Tolerance& tolerance);

}  // namespace brep::detail
