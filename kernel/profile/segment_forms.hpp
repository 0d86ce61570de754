#pragma once

#include <brep/profile/segment.hpp>

#include "core/math.hpp"

// The arithmetic that a segment shares with the functions that make one segment from another.
namespace brep::detail {

inline SegmentKind conic_kind(const Vec2& a, const Vec2& b) {
  const double unevenness = std::min((b - left_of(a)).norm(), (b + left_of(a)).norm());
  return unevenness <= 4 * rounding * a.norm() ? SegmentKind::arc : SegmentKind::elliptic_arc;
}

// The blossom of a cubic: its control points over [a, b] are those at (a, a, a), (a, a, b), (a, b, b), (b, b, b).
inline Vec2 blossom(const std::array<Vec2, 4>& p, double u, double v, double w) {
  const auto mix = [](const Vec2& from, const Vec2& to, double t) -> Vec2 {
    return t == 1 ? to : Vec2(from + t * (to - from));
  };
  const Vec2 middle = mix(p[1], p[2], u);
  return mix(mix(mix(p[0], p[1], u), middle, v), mix(middle, mix(p[2], p[3], u), v), w);
}

// The step from a conic's start after `angle`. It does not pass by the centre, which may be far away.
inline Vec2 conic_step(const Vec2& a, const Vec2& b, double angle) {
  const double sine = std::sin(angle / 2);
  return 2 * sine * (std::cos(angle / 2) * b - sine * a);
}

}  // namespace brep::detail
