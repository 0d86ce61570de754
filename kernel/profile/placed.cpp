#include "profile/plane.hpp"

namespace brep {
using namespace detail;

PlacedSegment placed(const Segment& segment, const Frame& frame) {
  const auto direction = [&](const Vec2& v) { return frame.direction(v.x(), v.y()); };
  if (segment.kind() == SegmentKind::line) {
    return {Line{frame.point(segment.start()), direction(segment.end() - segment.start())}, {0, 1}};
  }
  if (segment.kind() == SegmentKind::cubic) {
    const std::array<Vec2, 4> p = segment.bezier().points;
    return {CubicBezier3{{frame.point(p[0]), frame.point(p[1]), frame.point(p[2]), frame.point(p[3])}}, {0, 1}};
  }
  const Vec3 centre = frame.point(segment.centre());
  const Interval range{0, span_of(segment)};
  if (segment.kind() == SegmentKind::elliptic_arc) {
    return {Ellipse{centre, direction(segment.a()), direction(segment.b())}, range};
  }
  const Vec3 axis = segment.sweep().radians() < 0 ? Vec3(-frame.z()) : frame.z();
  return {Circle{Frame(centre, axis, direction(segment.a())), segment.radius()}, range};
}

}  // namespace brep
