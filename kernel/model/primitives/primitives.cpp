#include <brep/model/primitives.hpp>
#include <brep/model/transform.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/arguments.hpp"
#include "core/turn.hpp"
#include "model/primitives/block.hpp"
#include "model/primitives/size.hpp"
#include "model/sweep/extrude.hpp"
#include "model/sweep/revolve.hpp"
#include "model/transform/image.hpp"
#include "profile/segment_edit.hpp"
#include "topology/provenance.hpp"

namespace brep {
using namespace detail;

namespace {

// The shapes here are right by construction, so they do without the checks of a Profile.
Outline one_contour(const Frame& frame, std::vector<Segment> segments) {
  for (std::uint32_t i = 0; i < segments.size(); ++i) segments[i] = numbered(segments[i], i);
  const std::size_t count = segments.size();
  return {frame, {}, std::move(segments), {{.count = count}}};
}

// Counter-clockwise corners, of which equal ones in a row count once.
Outline polygon_outline(const Frame& frame, const std::vector<Vec2>& corners) {
  std::vector<Segment> sides;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Vec2& next = corners[(i + 1) % corners.size()];
    if (next != corners[i]) sides.push_back(Segment::line(corners[i], next));
  }
  return one_contour(frame, std::move(sides));
}

// Its x is the world's x and its y is the world's -z: what is drawn on it moves along y, and revolves about z.
Frame side_view() { return {Vec3::Zero(), Vec3::UnitY(), Vec3::UnitX()}; }

}  // namespace

Solid detail::block_of(const Vec3& size, const Tolerance& tolerance) {
  Outline base = polygon_outline(Frame(), {{0, 0}, {size.x(), 0}, {size.x(), size.y()}, {0, size.y()}});
  base.tolerance = tolerance;
  return extruded(base, {0, 0, size.z()});
}

Solid box(const Vec3& size) {
  for (const double length : size) require_size("box", "each size", length);
  return block_of(size, Tolerance());
}

Solid wedge(const Vec3& size, double top_length) {
  for (const double length : size) require_size("wedge", "each size", length);
  if (top_length != 0) require_size("wedge", "top length", top_length);
  return extruded(polygon_outline(side_view(), {{0, 0}, {0, -size.z()}, {top_length, -size.z()}, {size.x(), 0}}),
                  {0, size.y(), 0});
}

Solid cylinder(double radius, double height) {
  require_size("cylinder", "radius", radius);
  require_size("cylinder", "height", height);
  return extruded(one_contour(Frame(), {Segment::arc({radius, 0}, {0, 0}, degrees(360))}), {0, 0, height});
}

Solid cone(double radius, double top_radius, double height) {
  if (radius != 0 || top_radius == 0) require_size("cone", "radius", radius);
  if (top_radius != 0) require_size("cone", "top radius", top_radius);
  require_size("cone", "height", height);
  Solid solid =
      revolved_fully(polygon_outline(side_view(), {{top_radius, -height}, {radius, 0}, {0, 0}, {0, -height}}));
  // Named as a cylinder is, since to its user it is a sweep along z.
  for (const Face face : faces(solid)) {
    const auto* plane = solid.geometry(face).surface.get_if<Plane>();
    if (plane) solid.set_name(face, Name(plane->frame.origin().z() == 0 ? Role::start_cap : Role::end_cap));
  }
  for (const Edge edge : edges(solid)) {
    solid.set_name(edge, Name(solid.point(solid.start(edge)).z() == 0 ? Role::start_edge : Role::end_edge));
  }
  return solid;
}

Solid prism(double radius, int sides, double height) {
  require_count("prism", "sides", sides, 3);
  require_size("prism", "radius", radius);
  require_size("prism", "the length of a side", 2 * radius * std::sin(pi / sides));
  require_size("prism", "height", height);
  std::vector<Vec2> corners;
  corners.reserve(static_cast<std::size_t>(sides));
  for (int i = 0; i < sides; ++i) corners.emplace_back(radius * cosine_and_sine(degrees(360) * i / sides));
  return extruded(polygon_outline(Frame(), corners), {0, 0, height});
}

Solid sphere(double radius) {
  require_size("sphere", "radius", radius);
  const Vec2 north(0, -radius);
  const Segment meridian = with_ends(Segment::arc(north, {0, 0}, degrees(180)), north, -north);
  return revolved_fully(one_contour(side_view(), {meridian, Segment::line(-north, north)}));
}

Solid ellipsoid(const Vec3& radii) {
  for (const double radius : radii) require_size("ellipsoid", "each radius", radius);
  // With its pole on the odd axis, a spheroid stays a surface of revolution.
  Solid ball = sphere(1);
  if (radii.x() != radii.y() && radii.y() == radii.z()) ball = rotated(ball, Vec3::UnitY(), degrees(90));
  if (radii.x() != radii.y() && radii.x() == radii.z()) ball = rotated(ball, Vec3::UnitX(), degrees(90));
  ball = image_of(ball, Transform(radii.asDiagonal()));
  renew_handles(ball);
  return ball;
}

Solid torus(double radius, double tube_radius) {
  require_size("torus", "radius", radius);
  require_size("torus", "tube radius", tube_radius);
  const double hole = radius - tube_radius;
  if (hole < -Tolerance().linear) {
    fail_at(ErrorCode::self_intersection, Vec3::Zero(), "torus: the tube radius ", tube_radius, " is above the radius ",
            radius, ", so the tube runs into itself at the axis");
  }
  const bool has_hole = hole > Tolerance().linear;
  const Segment tube = Segment::arc({has_hole ? radius + tube_radius : 0, 0}, {radius, 0}, degrees(360));
  Solid solid = revolved_fully(one_contour(side_view(), {tube}));
  for (const Edge edge : edges(solid)) solid.set_name(edge, Name(Role::seam));
  return solid;
}

}  // namespace brep
