#include "model/blend/site.hpp"

#include <brep/topology/adjacency.hpp>

#include "query/part_index.hpp"

namespace brep::detail::blend {

Vec3 Site::leaving(HalfEdge half) const {
  const Arc arc = arc_of(solid_, solid_.edge(half));
  if (travel_of(solid_, half) == Sense::forward) return arc.curve.tangent(arc.range.low);
  return -arc.curve.tangent(arc.range.high);
}

std::array<Vec3, 2> Site::normals(HalfEdge half, const Vec3& point) const {
  const auto outward = [&](Face face) {
    const FaceShape& shape = shape_of(solid_, face);
    return shape.outward(shape.chart().foot(point));
  };
  return {outward(solid_.face(half)), outward(face_across(half))};
}

Convexity Site::measured_convexity(Edge edge) const {
  const HalfEdge half = solid_.half_edge(edge);
  if (solid_.face(half) == face_across(half)) return Convexity::smooth;
  const Arc arc = arc_of(solid_, edge);
  const int samples = is_planar(solid_, solid_.face(half)) && is_planar(solid_, face_across(half)) ? 1 : 7;
  Convexity found = Convexity::smooth;
  for (int i = 0; i < samples; ++i) {
    const double t = arc.range.at((i + 0.47) / samples);
    const auto [left_normal, right_normal] = normals(half, arc.curve.point(t));
    const double sine = sign(travel_of(solid_, half)) * left_normal.cross(right_normal).dot(arc.curve.tangent(t));
    if (std::abs(sine) <= most_kink && left_normal.dot(right_normal) > 0) continue;
    const Convexity here = sine > 0 ? Convexity::convex : Convexity::concave;
    found = found == Convexity::smooth || found == here ? here : Convexity::mixed;
  }
  return found;
}

Convexity Site::convexity(Edge edge) const {
  const auto known = convexities_.find(edge);
  return known != convexities_.end() ? known->second : convexities_[edge] = measured_convexity(edge);
}

bool Site::has_smooth_edge(Face face) const {
  const auto known = has_smooth_edge_.find(face);
  if (known != has_smooth_edge_.end()) return known->second;
  const auto leads_on = [&](HalfEdge half) { return face_across(half) != face && is_smooth(half); };
  return has_smooth_edge_[face] = std::ranges::any_of(half_edges(solid_, face), leads_on);
}

void misfit(Edge edge, Face face, const Vec3& point, const std::string& reason) {
  std::vector<EntityId> entities;
  if (edge) entities.push_back(edge);
  if (face) entities.push_back(face);
  throw Error(ErrorCode::self_intersection, reason, point, std::move(entities));
}

void give_up(Edge edge, const Vec3& point, const std::string& reason) {
  throw Error(ErrorCode::unsupported, reason, point, edge ? std::vector<EntityId>{edge} : std::vector<EntityId>());
}

}  // namespace brep::detail::blend
