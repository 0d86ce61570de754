#pragma once

#include <array>

#include "profile/plane.hpp"
#include "profile/segment_edit.hpp"

namespace brep::detail {

/// A control polygon of part of a segment. The part lies in its convex hull, and heads only in directions between
/// those of its legs.
struct Hull {
  std::array<Vec2, 4> points;

  Vec2 chord() const { return points[3] - points[0]; }
  Vec2 leg(std::size_t i) const { return points[i + 1] - points[i]; }

  Box2 box() const {
    return {points[0].cwiseMin(points[1]).cwiseMin(points[2].cwiseMin(points[3])),
            points[0].cwiseMax(points[1]).cwiseMax(points[2].cwiseMax(points[3]))};
  }

  /// The range of `direction` . (point - origin).
  Interval along(const Vec2& direction, const Vec2& origin) const {
    Interval range{infinity, -infinity};
    for (const Vec2& point : points) {
      const double value = direction.dot(point - origin);
      range = {std::min(range.low, value), std::max(range.high, value)};
    }
    return range;
  }

  /// Whether it never turns back along `direction`, so that it cannot cross itself.
  bool advances(const Vec2& direction) const {
    return direction.dot(leg(0)) >= 0 && direction.dot(leg(1)) >= 0 && direction.dot(leg(2)) >= 0 &&
           direction.dot(chord()) > 0;
  }
};

/// For a conic, `range` must cover less than a half turn.
inline Hull hull_of(const Segment& segment, Interval range = {0, 1}) {
  if (segment.kind() == SegmentKind::cubic) {
    return {(range == Interval{0, 1} ? segment.bezier() : part_of(segment, range).bezier()).points};
  }
  const Vec2 end = segment.point(range.high);
  const CurveJet<2> start = segment.jet(range.low);
  if (segment.kind() == SegmentKind::line) return {{start.point, start.point, end, end}};
  const double span = span_of(segment);
  const Vec2 apex = start.point + std::tan(span * range.length() / 2) / span * start.first;
  return {{start.point, apex, apex, end}};
}

/// True only if the hulls are further than `distance` apart: it tries the axes, and the normals of both chords.
inline bool are_apart(const Hull& a, const Hull& b, double distance) {
  if (!grown(a.box(), distance).intersects(b.box())) return true;
  for (const Hull* hull : {&a, &b}) {
    const Vec2 normal = left_of(hull->chord());
    const Interval of_a = a.along(normal, hull->points[0]);
    const Interval of_b = b.along(normal, hull->points[0]);
    const double gap = std::max(of_a.low - of_b.high, of_b.low - of_a.high);
    if (gap > 0 && square(gap) > square(distance) * normal.squaredNorm()) return true;
  }
  return false;
}

}  // namespace brep::detail
