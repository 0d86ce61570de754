#include <brep/profile/sketch.hpp>

#include "core/arguments.hpp"
#include "profile/plane.hpp"

namespace brep {
using namespace detail;

Path circle(const Vec2& centre, double radius) {
  require_positive("circle", "radius", radius);
  return ellipse(centre, {radius, radius});
}

Path ellipse(const Vec2& centre, const Vec2& radii, Angle rotation) {
  require_finite("ellipse", "the rotation", rotation.radians());
  require_positive("ellipse", "each radius", radii.x());
  require_positive("ellipse", "each radius", radii.y());
  const Vec2 axis = unit_at(rotation.radians());
  const Segment whole = Segment::elliptic_arc(centre, radii.x() * axis, radii.y() * left_of(axis), degrees(360));
  return Path(whole.start()).append(whole);
}

Path rectangle(const Vec2& corner, const Vec2& opposite) {
  require_positive("rectangle", "the width", std::abs(opposite.x() - corner.x()));
  require_positive("rectangle", "the height", std::abs(opposite.y() - corner.y()));
  const Vec2 low = corner.cwiseMin(opposite);
  const Vec2 high = corner.cwiseMax(opposite);
  return polygon({low, {high.x(), low.y()}, high, {low.x(), high.y()}});
}

Path rounded_rectangle(const Vec2& corner, const Vec2& opposite, double radius) {
  return fillet_corners(rectangle(corner, opposite), radius);
}

Path polygon(const std::vector<Vec2>& corners) {
  if (corners.size() < 3)
    fail(ErrorCode::invalid_argument, "polygon: it needs at least 3 corners, not ", corners.size());
  Path path(corners.front());
  for (std::size_t i = 1; i < corners.size(); ++i) path.line_to(corners[i]);
  path.close();
  return path;
}

Path rounded_polygon(const std::vector<Vec2>& corners, double radius) {
  return fillet_corners(polygon(corners), radius);
}

Path regular_polygon(const Vec2& centre, double radius, int sides, Angle rotation) {
  require_finite("regular_polygon", "the rotation", rotation.radians());
  require_positive("regular_polygon", "radius", radius);
  require_count("regular_polygon", "sides", sides, 3);
  std::vector<Vec2> corners;
  corners.reserve(static_cast<std::size_t>(sides));
  for (int i = 0; i < sides; ++i)
    corners.emplace_back(centre + radius * unit_at(rotation.radians() + two_pi * i / sides));
  return polygon(corners);
}

Path slot(const Vec2& first_centre, const Vec2& second_centre, double width) {
  require_positive("slot", "width", width);
  require_positive("slot", "the distance between the centres", (second_centre - first_centre).norm());
  const Vec2 side = width / 2 * left_of(second_centre - first_centre).normalized();
  return Path(first_centre - side)
      .line_to(second_centre - side)
      .append(arc_between(second_centre - side, second_centre + side, pi))
      .line_to(first_centre + side)
      .append(arc_between(first_centre + side, first_centre - side, pi));
}

}  // namespace brep
