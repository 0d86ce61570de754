#include <brep/query/locate.hpp>
#include <brep/query/measure.hpp>

#include "core/message.hpp"
#include "query/rays.hpp"
#include "query/solid_index.hpp"

namespace brep {
namespace {

// The nearest point of a face is on an edge, or is a foot: the only one of an analytic surface, or that of some cell.
std::optional<Vec3> nearest_on_face(const detail::FaceShape& shape, const Vec3& point, double reach) {
  std::optional<Vec3> nearest = shape.nearest_on_border(point, reach);
  if (nearest) reach = (*nearest - point).norm();
  const detail::Chart& chart = shape.chart();
  const auto consider = [&](const Vec2& uv) {
    const Vec3 candidate = chart.point(uv);
    if ((candidate - point).norm() < reach && shape.domain().contains(uv)) {
      nearest = candidate;
      reach = (candidate - point).norm();
    }
    return reach;
  };
  consider(chart.parameters(point));
  if (chart.free_form()) {
    const detail::Cells& cells = shape.cells();
    const auto in_cell = [&](detail::Index index) {
      const Box2& part = cells.all()[index].part;
      return consider(chart.foot_within(point, part, part.center()).uv);
    };
    cells.tree().nearest(point, in_cell, reach);
  }
  return nearest;
}

}  // namespace

Location locate(const Solid& solid, const Vec3& point) {
  detail::require_finite("locate", "point", point);
  const double tolerance = solid.tolerance().linear;
  bool on_boundary = false;
  detail::face_boxes(solid).tree.overlapping(Box3(point), [&](detail::Index index) {
    on_boundary =
        on_boundary || detail::shape_of(solid, solid.at<Face>(index)).place(point, tolerance) != detail::Place::outside;
  });
  if (on_boundary) return Location::boundary;
  if (const std::optional<detail::RayHits> hits = detail::clean_hits(solid, point)) {
    return detail::depth_of(*hits) > 0 ? Location::inside : Location::outside;
  }
  // Every ray grazes an edge only from within a few tolerances of one.
  if (nearest_point(solid, point).distance <= 64 * tolerance) return Location::boundary;
  detail::fail_at(ErrorCode::unsupported, point, "locate: no ray from ", point, " passes clear of the edges");
}

std::optional<BoundaryPoint> cast_ray(const Solid& solid, const Vec3& origin, const Vec3& direction) {
  detail::require_finite("cast_ray", "origin", origin);
  detail::require_positive("cast_ray", "the length of the direction", direction.norm());
  const Vec3 unit = direction.normalized();
  const detail::RayHits hits = detail::ray_hits(solid, origin, unit);
  if (hits.empty()) return std::nullopt;
  const detail::RayHit first = std::ranges::min(hits, {}, &detail::RayHit::distance);
  const Vec3 point = origin + first.distance * unit;
  return BoundaryPoint{point, normal(solid, first.face, point), first.face, first.distance};
}

BoundaryPoint nearest_point(const Solid& solid, const Vec3& point) {
  detail::require_finite("nearest_point", "point", point);
  if (solid.empty()) detail::fail(ErrorCode::invalid_argument, "nearest_point: the solid is empty");
  BoundaryPoint best{point, Vec3::Zero(), Face(), detail::infinity};
  detail::face_boxes(solid).tree.nearest(point, [&](detail::Index index) {
    const Face face = solid.at<Face>(index);
    if (const std::optional<Vec3> found = nearest_on_face(detail::shape_of(solid, face), point, best.distance)) {
      best = {*found, Vec3::Zero(), face, (*found - point).norm()};
    }
    return best.distance;
  });
  best.normal = normal(solid, best.face, best.point);
  return best;
}

}  // namespace brep
