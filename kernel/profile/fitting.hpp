#pragma once

#include <functional>

#include "profile/plane.hpp"

namespace brep::detail {

/// A point of a curve with its unit tangent.
struct Heading {
  Vec2 point;
  Vec2 tangent;
};

/// Cubics that follow the smooth `curve` over `range` to within `accuracy`, and share their tangents where they meet.
std::vector<Segment> fitted_cubics(const std::function<Heading(double)>& curve, Interval range, double accuracy);

/// Likewise for the centres of curvature of a cubic or a conic that has no inflection in `range`. They have corners
/// where the curvature is greatest or least.
std::vector<Segment> fitted_evolute(const Segment& curve, Interval range, double accuracy);

}  // namespace brep::detail
