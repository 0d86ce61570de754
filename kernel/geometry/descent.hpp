#pragma once

#include "geometry/cell.hpp"

// The nearest point of a curve or a surface in the neighbourhood of a guess, by Newton's method with a line search.
namespace brep::detail {

/// A parameter's range, and whether it wraps around rather than ends.
struct Extent {
  Interval range;
  bool repeats = false;

  double period() const { return repeats ? range.length() : 0; }
  /// The value within the range that names the same place.
  double canonical(double t) const { return repeats && !range.contains(t) ? wrapped(t, range.low, range.length()) : t; }
  double limited(double t) const { return repeats ? t : range.clamp(t); }
};

/// The results are continuous with the guess, and so may lie outside a range that repeats.
double descend(const Curve& curve, const Extent& extent, const Vec3& point, double guess);
Vec2 descend(const NurbsSurface& surface, const std::array<Extent, 2>& extents, const Vec3& point, const Vec2& guess);

}  // namespace brep::detail
