#include "core/arguments.hpp"
#include "geometry/shapes.hpp"

// The curves of a surface along which one parameter is fixed, and the NURBS form that they sweep out.
namespace brep {
namespace {

Curve unless_collapsed(NurbsCurve3 curve) {
  const Vec3 first = curve.points()[0];
  const auto at_first = [&](const Vec3& point) { return (point - first).norm() <= 4 * detail::noise_at(first); };
  return std::ranges::all_of(curve.points(), at_first) ? Curve() : Curve(std::move(curve));
}

double weight_of(const NurbsCurve3& curve, std::size_t i) { return curve.weights().empty() ? 1 : curve.weights()[i]; }

// The surface whose control point (i, j) is `place` of point i of `u` and point j of `v`.
template <class Place>
NurbsSurface tensor_product(const NurbsCurve3& u, const NurbsCurve3& v, const Place& place) {
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (std::size_t i = 0; i < u.points().size(); ++i) {
    for (std::size_t j = 0; j < v.points().size(); ++j) {
      points.push_back(place(u.points()[i], v.points()[j]));
      weights.push_back(weight_of(u, i) * weight_of(v, j));
    }
  }
  return {u.basis(), v.basis(), std::move(points), std::move(weights)};
}

}  // namespace

Curve detail::curve_along_u(const Surface& surface, double v) {
  if (const auto* plane = surface.get_if<Plane>()) return Line{plane->frame.point(0, v), plane->frame.x()};
  if (const auto* nurbs = surface.get_if<NurbsSurface>()) return unless_collapsed(nurbs->along_u(v));
  if (const auto* swept = surface.get_if<Extrusion>()) {
    return v == 0 ? swept->curve : transformed(swept->curve, Transform(Eigen::Translation3d(v * swept->direction)));
  }
  const Frame& frame = *axis_of(surface);
  const CurveJet<2> local = meridian_jet(surface, v);
  if (local.point.x() <= rounding * local.first.norm()) return {};
  return Circle{frame.at(frame.point(0, 0, local.point.y())), local.point.x()};
}

Curve detail::curve_along_v(const Surface& surface, double u) {
  if (const auto* nurbs = surface.get_if<NurbsSurface>()) return unless_collapsed(nurbs->along_v(u));
  if (const auto* revolution = surface.get_if<Revolution>()) {
    if (u == 0) return revolution->meridian;
    const Eigen::Translation3d to_axis(revolution->frame.origin());
    return transformed(revolution->meridian, to_axis * Eigen::AngleAxisd(u, revolution->frame.z()) * to_axis.inverse());
  }
  const SurfaceJet jet = surface.jet({u, 0});
  if (surface.kind() != SurfaceKind::sphere && surface.kind() != SurfaceKind::torus) return Line{jet.point, jet.dv};
  return Circle{Frame(jet.point + jet.dvv, jet.dv.cross(jet.dvv), -jet.dvv), jet.dv.norm()};
}

NurbsSurface to_nurbs(const Surface& surface, const Box2& part) {
  const Interval u{part.min().x(), part.max().x()};
  const Interval v{part.min().y(), part.max().y()};
  detail::require_positive("to_nurbs", "the part's length in u", u.length());
  detail::require_positive("to_nurbs", "the part's length in v", v.length());
  if (const auto* nurbs = surface.get_if<NurbsSurface>()) return *nurbs;
  const NurbsCurve3 at_zero = to_nurbs(detail::curve_along_v(surface, 0), v);
  if (const Frame* frame = detail::axis_of(surface)) {
    return tensor_product(to_nurbs(Circle{Frame(), 1}, u), at_zero, [&](const Vec3& turn, const Vec3& point) {
      const Vec3 local = frame->local(point);
      // A pole must come out as one point, not as a ring of rounding errors.
      const double radius = std::abs(local.x()) <= 4 * detail::rounding * (point.norm() + local.norm()) ? 0 : local.x();
      return frame->point(radius * turn.x(), radius * turn.y(), local.z());
    });
  }
  const Vec3 corner = surface.point({0, 0});
  return tensor_product(to_nurbs(detail::curve_along_u(surface, 0), u), at_zero,
                        [&](const Vec3& base, const Vec3& point) { return Vec3(base + (point - corner)); });
}

}  // namespace brep
