// Each contour is swept on its own, as a tube with a lid at each end. A stage grows a rail from each corner of the
// front lid and then cuts a wall off it between each two rails. Last, the lids of holes become rings of the caps.
#include "model/sweep/plan.hpp"

#include <brep/topology/euler.hpp>

#include "model/sweep/extent.hpp"
#include "topology/assemble.hpp"
#include "topology/provenance.hpp"

namespace brep::detail {
namespace {

using Names = std::span<const Name>;

Name in_role(const Name& name, Role role) { return name.as(role, name.number()); }

EdgeGeometry run_backward(EdgeGeometry edge) {
  if (edge.curve) edge.sense = opposite(edge.sense);
  return edge;
}

void dress_wall(Solid& solid, Face wall, const Strip& strip, const Name& name) {
  solid.set_geometry(wall, strip.wall);
  solid.set_name(wall, in_role(name, Role::wall));
}

// The wall of a single circle or ellipse closes on itself smoothly, so the rail that led to it goes again.
void drop_if_seam(Solid& solid, std::span<const HalfEdge> rim, HalfEdge rail) {
  if (rim.size() != 1) return;
  const Curve& curve = solid.geometry(solid.edge(rim[0])).curve;
  if (!curve || curve.period() == 0) return;
  require_length(solid, solid.edge(rail));
  kill_edge_make_ring(solid, rail);
}

Rim make_lamina(Solid& solid, std::span<const Station> stations, Names names) {
  Rim rim;
  rim.reserve(stations.size());
  Corner tip = make_vertex_face_solid(solid, stations[0].start).loop;
  for (std::size_t i = 0; i + 1 < stations.size(); ++i) {
    const MadeEdgeVertex made = make_edge_vertex(solid, tip, stations[i + 1].start, stations[i].edge);
    rim.push_back(made.out);
    tip = made.back;
  }
  rim.push_back(make_edge_face(solid, tip, rim.empty() ? tip : rim[0], stations.back().edge).inner);
  for (std::size_t i = 0; i < rim.size(); ++i) solid.set_name(solid.edge(rim[i]), in_role(names[i], Role::start_edge));
  return rim;
}

// Grows a rail and gives the corner at its far end.
HalfEdge grow_rail(Solid& solid, Corner from, const Strip& strip, const Station& to, const Name& name) {
  const MadeEdgeVertex made = make_edge_vertex(solid, from, to.start, *strip.rail);
  solid.set_name(made.edge, in_role(name, Role::side_edge));
  return made.back;
}

// A closed edge from one corner would bound the new face alone. A spur gives its vertex two corners for a moment, so
// that the new face can be the rest of the loop instead.
MadeEdgeFace cut_off_whole_loop(Solid& solid, HalfEdge corner, const EdgeGeometry& edge) {
  const MadeEdgeVertex spur = make_edge_vertex(solid, corner, solid.point(solid.origin(corner)));
  const MadeEdgeFace made = make_edge_face(solid, spur.out, corner, edge);
  kill_edge_vertex(solid, spur.out);
  return made;
}

// `rim` has the corners at the far ends of the rails, and becomes the new edges between them.
std::vector<Face> cut_walls(Solid& solid, Rim& rim, std::span<const Strip> strips, std::span<const Station> end,
                            Names names, Role end_role) {
  std::vector<Face> walls;
  walls.reserve(rim.size());
  const HalfEdge first_rail = rim[0];
  for (std::size_t i = 0; i < rim.size(); ++i) {
    if (!strips[i].wall.surface) continue;
    const EdgeGeometry edge = run_backward(end[i].edge);
    const MadeEdgeFace made = rim.size() == 1 ? cut_off_whole_loop(solid, rim[0], edge)
                                              : make_edge_face(solid, rim[(i + 1) % rim.size()], rim[i], edge);
    dress_wall(solid, made.face, strips[i], names[i]);
    solid.set_name(made.edge, in_role(names[i], end_role));
    rim[i] = made.outer;
    walls.push_back(made.face);
  }
  drop_if_seam(solid, rim, first_rail);
  return walls;
}

Rim open_from_point(Solid& solid, const Vec3& point, std::span<const Strip> strips, std::span<const Station> end,
                    Names names, Role end_role) {
  Rim rim;
  Corner apex = make_vertex_face_solid(solid, point).loop;
  for (std::size_t i = 0; i < strips.size(); ++i) {
    rim.push_back(grow_rail(solid, apex, strips[i], end[i], names[i]));
    apex = solid.twin(rim[0]);
  }
  cut_walls(solid, rim, strips, end, names, end_role);
  return rim;
}

// With the first rail in place, the others cut the front lid into walls. `landing(i, rail)` is the corner where the
// wall of segment i goes on from its end, given the half-edge by which that wall comes back.
template <class Landing>
void cut_lid_into_walls(Solid& solid, const Rim& rim, std::span<const Strip> strips, Names names,
                        const Landing& landing) {
  const HalfEdge first_rail = solid.prev(rim[0]);
  solid.set_name(solid.edge(first_rail), in_role(names[0], Role::side_edge));
  for (std::size_t i = 0; i + 1 < rim.size(); ++i) {
    const MadeEdgeFace made = make_edge_face(solid, rim[i + 1], landing(i, solid.prev(rim[i])), *strips[i + 1].rail);
    dress_wall(solid, made.face, strips[i], names[i]);
    solid.set_name(made.edge, in_role(names[i + 1], Role::side_edge));
  }
  dress_wall(solid, solid.face(rim.back()), strips.back(), names.back());
  drop_if_seam(solid, rim, first_rail);
}

void close_to_point(Solid& solid, const Rim& rim, const Vec3& point, std::span<const Strip> strips, Names names) {
  make_edge_vertex(solid, rim[0], point, *strips[0].rail);
  cut_lid_into_walls(solid, rim, strips, names, [](std::size_t, HalfEdge from_apex) { return from_apex; });
}

void close_ring(Solid& solid, const Rim& rim, const Rim& first_rim, std::span<const Strip> strips, Names names) {
  const auto back_of = [&](std::size_t i, HalfEdge = {}) { return solid.twin(first_rim[i]); };
  kill_face_make_ring_hole(solid, solid.face(rim[0]), solid.face(back_of(0)));
  make_edge_kill_ring(solid, rim[0], back_of(rim.size() - 1), *strips[0].rail);
  cut_lid_into_walls(solid, rim, strips, names, back_of);
}

// The faces at the two ends of a tube, where it has them.
struct Lids {
  Face back;
  Face front;
};

Lids build_tube(Solid& solid, const Outline& outline, const Outline::Contour& contour, const SweepPlan& plan) {
  const auto own = [&](const auto& list) { return std::span(list).subspan(contour.first, contour.count); };
  std::vector<Name> names;
  names.reserve(contour.count);
  for (const Segment& segment : outline.of(contour)) names.push_back(name_of(Role::wall, segment));

  Rim rim = plan.at_start == Ending::point ? Rim() : make_lamina(solid, own(plan.start), names);
  const Rim first_rim = rim;
  for (const Stage& stage : plan.stages) {
    const bool is_last = &stage == &plan.stages.back();
    const Role role = is_last ? Role::end_edge : Role::intersection;
    if (rim.empty()) {
      rim = open_from_point(solid, plan.start[0].start, own(stage.strips), own(stage.end), names, role);
    } else if (!is_last || plan.at_end == Ending::cap) {
      advance(solid, rim, own(stage.strips), own(stage.end), names, role);
    } else if (plan.at_end == Ending::point) {
      close_to_point(solid, rim, stage.end[0].start, own(stage.strips), names);
    } else {
      close_ring(solid, rim, first_rim, own(stage.strips), names);
    }
  }
  return {plan.at_start == Ending::cap ? solid.face(solid.twin(first_rim[0])) : Face(),
          plan.at_end == Ending::cap ? solid.face(rim[0]) : Face()};
}

}  // namespace

std::vector<Face> advance(Solid& solid, Rim& rim, std::span<const Strip> strips, std::span<const Station> end,
                          Names names, Role end_role) {
  for (std::size_t i = 0; i < rim.size(); ++i) {
    if (strips[i].rail) rim[i] = grow_rail(solid, rim[i], strips[i], end[i], names[i]);
  }
  return cut_walls(solid, rim, strips, end, names, end_role);
}

Solid build(const Outline& outline, const SweepPlan& plan) {
  Solid solid;
  solid.set_tolerance(outline.tolerance);
  const std::size_t segments = outline.segments.size();
  const std::size_t walls = segments * plan.stages.size();
  const std::size_t lids = 2 * outline.contours.size();
  reserve(solid, segments + walls + 1, segments + 2 * walls + 1, walls + 2 * lids, walls + lids);

  const FaceGeometry start_cap{Plane{plan.start_plane}, Sense::reversed};
  const FaceGeometry end_cap{Plane{plan.end_plane}, Sense::forward};
  Lids caps;
  for (const Outline::Contour& contour : outline.contours) {
    const Lids own = build_tube(solid, outline, contour, plan);
    const auto fit = [&](Face lid, Face& cap, const FaceGeometry& geometry, Role role) {
      if (!lid) return;
      if (contour.is_hole) {
        kill_face_make_ring_hole(solid, cap, lid);
        return;
      }
      cap = lid;
      solid.set_geometry(cap, geometry);
      solid.set_name(cap, Name(role, contour.region));
    };
    fit(own.back, caps.back, start_cap, Role::start_cap);
    fit(own.front, caps.front, end_cap, Role::end_cap);
  }
  renew_handles(solid);
  require_fair_extent(solid, plan.stages.empty() ? Validity::topological : Validity::geometric);
  set_checked(solid, !plan.stages.empty());
  return solid;
}

}  // namespace brep::detail
