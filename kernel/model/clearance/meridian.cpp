#include "model/clearance/meridian.hpp"

#include "geometry/shapes.hpp"
#include "model/clearance/hull_gap.hpp"

namespace brep::detail::proximity {

std::optional<Meridian> meridian_of(const FaceShape& shape) {
  const Surface& surface = shape.chart().surface();
  const Frame* frame = axis_of(surface);
  if (frame == nullptr || shape.chart().free_form()) return std::nullopt;
  if (const auto* sphere = surface.get_if<Sphere>())
    return Meridian{frame->origin(), Vec3::Zero(), {Vec2(0, 0), Vec2(0, 0)}, sphere->radius};
  if (const auto* torus = surface.get_if<Torus>())
    return Meridian{frame->origin(), frame->z(), {Vec2(torus->radius, 0), Vec2(torus->radius, 0)}, torus->tube_radius};
  const Interval v = side_of(shape.domain().box(), v_axis);
  return Meridian{
      frame->origin(), frame->z(), {meridian_jet(surface, v.low).point, meridian_jet(surface, v.high).point}};
}

std::optional<Meridian> meridian_of(const Curve& curve) {
  const auto* circle = curve.get_if<Circle>();
  if (circle == nullptr) return std::nullopt;
  return Meridian{circle->frame.origin(), circle->frame.z(), {Vec2(circle->radius, 0), Vec2(circle->radius, 0)}};
}

double meridian_gap(const Meridian& a, const Meridian& b) {
  if (a.axis.isZero(0) && !b.axis.isZero(0)) return meridian_gap(b, a);
  const Vec3 offset = b.origin - a.origin;
  const double height = offset.dot(a.axis);
  const double way = a.axis.dot(b.axis) < 0 ? -1 : 1;
  // The furthest that a point of `b` moves when its axis is laid on that of `a`.
  const double tilt = b.axis.isZero(0) ? 0 : (a.axis - way * b.axis).norm();
  const double astray =
      (offset - height * a.axis).norm() + tilt * (std::max(b.core[0].norm(), b.core[1].norm()) + b.tube_radius);

  std::array<Vec3, 2> first;
  std::array<Vec3, 2> second;
  for (std::size_t i = 0; i < 2; ++i) {
    first[i] = {a.core[i].x(), a.core[i].y(), 0};
    second[i] = {b.core[i].x(), height + way * b.core[i].y(), 0};
  }
  double furthest = 0;
  for (const Vec3& one : first) furthest = std::max({furthest, (one - second[0]).norm(), (one - second[1]).norm()});
  if (astray > furthest + a.tube_radius + b.tube_radius) return 0;
  const double side_by_side = hull_gap(first, second).distance - a.tube_radius - b.tube_radius;
  const double one_within = std::abs(a.tube_radius - b.tube_radius) - furthest;
  return std::max(side_by_side, one_within) - astray;
}

}  // namespace brep::detail::proximity
