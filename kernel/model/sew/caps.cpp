#include "model/sew/caps.hpp"

#include <map>

#include "core/message.hpp"
#include "core/quadrature.hpp"
#include "profile/plane.hpp"

namespace brep::detail {
namespace {

struct Opening {
  std::vector<EdgeUse> uses;
  std::vector<CubicBezier3> curves;
  Frame plane;  // The loop runs counter-clockwise about its z.
  double area = 0;
  FacePart face;
  bool is_hole = false;

  bool lies_in(const Frame& frame, double tolerance) const {
    return std::ranges::all_of(curves, [&](const CubicBezier3& curve) {
      return std::ranges::all_of(curve.points,
                                 [&](const Vec3& point) { return std::abs(frame.local(point).z()) <= tolerance; });
    });
  }

  bool surrounds(const Vec3& point) const {
    int winding = 0;
    for (const CubicBezier3& curve : curves) {
      CubicBezier2 drawn;
      for (std::size_t i = 0; i < 4; ++i) drawn.points[i] = plane.local(curve.points[i]).head<2>();
      winding += ray_crossings(Segment::cubic(drawn), plane.local(point).head<2>());
    }
    return winding != 0;
  }
};

void find_plane(Opening& opening, double tolerance) {
  const Vec3 origin = opening.curves[0].points[0];
  Vec3 area = Vec3::Zero();
  for (const CubicBezier3& curve : opening.curves) {
    area += integrate_gauss([&](double t) { return Vec3((curve.point(t) - origin).cross(curve.derivative(t)) / 2); },
                            {0, 1}, 3);
  }
  opening.area = area.norm();
  if (opening.area > square(tolerance)) opening.plane = Frame(origin, area);
  if (opening.area > square(tolerance) && opening.lies_in(opening.plane, tolerance)) return;
  fail_at(ErrorCode::not_manifold, origin, "sew: the opening at ", origin, " is not flat, so it cannot be capped");
}

std::vector<Opening> openings_of(const std::vector<FreeEdge>& free_edges, double tolerance) {
  std::map<Index, const FreeEdge*> leaving;
  for (const FreeEdge& edge : free_edges) {
    if (leaving.emplace(edge.from, &edge).second) continue;
    fail_at(ErrorCode::not_manifold, edge.curve.points[0], "sew: two openings meet at ", edge.curve.points[0]);
  }
  std::vector<Opening> openings;
  while (!leaving.empty()) {
    Opening& opening = openings.emplace_back();
    for (auto at = leaving.begin(); at != leaving.end();) {
      const FreeEdge& edge = *at->second;
      opening.uses.push_back(edge.use);
      opening.curves.push_back(edge.curve);
      leaving.erase(at);
      at = leaving.find(edge.to);
    }
    find_plane(opening, tolerance);
  }
  return openings;
}

}  // namespace

void add_caps(Assembly& assembly, const std::vector<FreeEdge>& free_edges, const Tolerance& tolerance) {
  std::vector<Opening> openings = openings_of(free_edges, tolerance.linear);
  std::ranges::stable_sort(openings, std::greater(), &Opening::area);
  std::uint32_t caps = 0;
  for (auto own = openings.begin(); own != openings.end(); ++own) {
    const auto around = std::find_if(std::reverse_iterator(own), openings.rend(), [&](const Opening& other) {
      return own->lies_in(other.plane, tolerance.linear) && other.surrounds(own->plane.origin());
    });
    own->is_hole = around != openings.rend() && !around->is_hole && around->plane.z().dot(own->plane.z()) < 0;
    own->face = own->is_hole ? around->face : assembly.add_face({Plane{own->plane}}, Name(Role::end_cap, caps++));
    assembly.add_loop(own->face, own->uses);
  }
}

}  // namespace brep::detail
