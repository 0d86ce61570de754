#include "model/blend/site.hpp"

#include <brep/topology/adjacency.hpp>

#include "geometry/extend.hpp"
#include "query/part_index.hpp"

namespace brep::detail::blend {

namespace {

constexpr int turn_samples = 7;

}  // namespace

Support Site::support(Face face) const {
  const FaceShape& shape = shape_of(solid_, face);
  if (!shape.chart().free_form() || reach_ == 0) return {face, &shape, &shape.chart()};
  auto known = extended_.find(face);
  if (known == extended_.end())
    known = extended_.try_emplace(face, extended(shape.chart(), reach_), solid_.tolerance().linear).first;
  return {face, &shape, &known->second};
}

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

double Site::turn_at(Edge edge, const Arc& arc, double t) const {
  const HalfEdge half = solid_.half_edge(edge);
  const auto [left_normal, right_normal] = normals(half, arc.curve.point(t));
  const double sine = sign(travel_of(solid_, half)) * left_normal.cross(right_normal).dot(arc.curve.tangent(t));
  // Faces that fold right back make a knife's edge, not a smooth one.
  return std::abs(sine) <= most_kink && left_normal.dot(right_normal) < 0 ? 2 * most_kink : sine;
}

Convexity Site::measured_convexity(Edge edge) const {
  const HalfEdge half = solid_.half_edge(edge);
  if (solid_.face(half) == face_across(half)) return edge_join(solid_, edge).convexity;
  const Arc arc = arc_of(solid_, edge);
  const int samples = is_planar(solid_, solid_.face(half)) && is_planar(solid_, face_across(half)) ? 1 : turn_samples;
  Convexity found = Convexity::smooth;
  for (int i = 0; i < samples; ++i) {
    const double sine = turn_at(edge, arc, arc.range.at((i + 0.47) / samples));
    if (std::abs(sine) <= most_kink) continue;
    const Convexity here = sine > 0 ? Convexity::convex : Convexity::concave;
    found = found == Convexity::smooth || found == here ? here : Convexity::mixed;
  }
  return found;
}

Roots Site::flat_places(Edge edge) const {
  constexpr int samples = 8 * turn_samples;
  const Arc arc = arc_of(solid_, edge);
  const auto turn = [&](double t) { return turn_at(edge, arc, t); };
  Roots places;
  std::pair<double, double> last(0, 0);
  for (int i = 0; i <= samples; ++i) {
    const double t = arc.range.at(static_cast<double>(i) / samples);
    const double sine = turn(t);
    if (std::abs(sine) <= most_kink) continue;
    if (sine * last.second < 0) places.push_back(bracketed_root(turn, last.first, t, last.second, sine));
    last = {t, sine};
  }
  return places;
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
