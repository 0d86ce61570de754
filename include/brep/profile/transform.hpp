#pragma once

#include <brep/core/angle.hpp>
#include <brep/profile/profile.hpp>
#include <concepts>
#include <vector>

namespace brep {

// Moving and repeating paths and profiles within their plane. A profile keeps its frame, and segments keep their tags
// and numbers. Each throws Error{invalid_argument} for a value that is not finite, or a map that is not invertible.

Profile transformed(const Profile& profile, const Transform2& map);

namespace detail {

template <class Shape>
concept PlaneShape = std::same_as<Shape, Path> || std::same_as<Shape, Profile>;

Transform2 translation(const Vec2& by);
Transform2 rotation(const Vec2& centre, Angle angle);
Transform2 reflection(const Vec2& normal);
Transform2 scaling(const Vec2& factors, const Vec2& centre);

}  // namespace detail

template <detail::PlaneShape Shape>
Shape translated(const Shape& shape, const Vec2& by) {
  return transformed(shape, detail::translation(by));
}

/// Counter-clockwise about the origin, or about `centre`. Quarter turns are exact.
template <detail::PlaneShape Shape>
Shape rotated(const Shape& shape, Angle angle) {
  return transformed(shape, detail::rotation({0, 0}, angle));
}
template <detail::PlaneShape Shape>
Shape rotated(const Shape& shape, const Vec2& centre, Angle angle) {
  return transformed(shape, detail::rotation(centre, angle));
}

/// In the line through the origin that has the given normal.
template <detail::PlaneShape Shape>
Shape mirrored(const Shape& shape, const Vec2& normal) {
  return transformed(shape, detail::reflection(normal));
}

/// By one factor, or by one for each axis.
template <detail::PlaneShape Shape>
Shape scaled(const Shape& shape, double factor, const Vec2& centre = {0, 0}) {
  return transformed(shape, detail::scaling({factor, factor}, centre));
}
template <detail::PlaneShape Shape>
Shape scaled(const Shape& shape, const Vec2& factors, const Vec2& centre = {0, 0}) {
  return transformed(shape, detail::scaling(factors, centre));
}

/// `count` copies of a path or a point, the first in place and each a `step` further. The patterns throw
/// Error{invalid_argument} for a count under 1, and Error{limit} for one over a million.
std::vector<Path> linear_pattern(const Path& path, const Vec2& step, int count);
std::vector<Vec2> linear_pattern(const Vec2& point, const Vec2& step, int count);

/// Likewise around `centre`: evenly over a whole turn, or from end to end of any other `sweep`.
std::vector<Path> circular_pattern(const Path& path, const Vec2& centre, int count, Angle sweep = degrees(360));
std::vector<Vec2> circular_pattern(const Vec2& point, const Vec2& centre, int count, Angle sweep = degrees(360));

}  // namespace brep
