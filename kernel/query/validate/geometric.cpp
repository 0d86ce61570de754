#include <brep/topology/adjacency.hpp>
#include <map>

#include "core/disjoint_sets.hpp"
#include "geometry/intersect/curve_surface.hpp"
#include "geometry/intersect/gap.hpp"
#include "query/moments.hpp"
#include "query/rays.hpp"
#include "query/solid_index.hpp"
#include "query/validate/checks.hpp"
#include "query/validate/edge_length.hpp"

namespace brep::detail {
namespace {

void add_off_surface(Face face, Edge edge, const Vec3& point, double gap, Problems& problems) {
  add_problem(problems, ErrorCode::invalid_solid, {edge, face}, point, "edge ", edge, " is ", gap,
              " off the surface of face ", face);
}

void check_on_plane(const Solid& solid, Face face, const Frame& plane, Problems& problems) {
  for (const HalfEdge half : half_edges(solid, face)) {
    const Edge edge = solid.edge(half);
    const EdgeGeometry& geometry = solid.geometry(edge);
    Roots places = geometry.curve ? turning_points(geometry.curve, geometry.range, plane.z()) : Roots();
    places.push_back(geometry.range.low);
    places.push_back(geometry.range.high);
    const double tolerance = geometry.curve
                                 ? solid.tolerance(edge)
                                 : std::max(solid.tolerance(solid.start(edge)), solid.tolerance(solid.end(edge)));
    for (const double t : places) {
      const Vec3 point = solid.point(edge, t);
      const double gap = std::abs(plane.z().dot(point - plane.origin()));
      if (gap <= tolerance) continue;
      add_off_surface(face, edge, point, gap, problems);
      break;
    }
  }
}

void check_on_surface(const Solid& solid, Face face, const FaceShape& shape, Problems& problems) {
  for (const Border& border : shape.domain().borders()) {
    const Edge edge = solid.edge(border.half_edge);
    const double tolerance = solid.tolerance(edge);
    if (!shape.chart().free_form()) {
      const Contacts found = contacts(border.arc, shape.chart(), tolerance);
      if (found.size() == 1 && found[0].range == border.arc.range) continue;
    }
    constexpr int samples_per_span = 7;
    const auto [point, gap] = widest_gap(border.arc, shape.chart(), samples_per_span, solid.tolerance().linear / 20);
    if (gap > tolerance || !shape.chart().free_form()) add_off_surface(face, edge, point, gap, problems);
  }
}

// A track that has lost its edge would give a wrong area and volume with no other sign.
void check_tracks(const Solid& solid, Face face, const FaceShape& shape, Problems& problems) {
  const Domain& domain = shape.domain();
  for (const Track& track : domain.tracks()) {
    if (track.on_side() || track.straight) continue;
    const Border& border = domain.borders()[track.border];
    const double t = 0.5 * (track.t_from + track.t_to);
    const Vec3 point = border.arc.curve.point(t);
    constexpr double lost = 100;  // In tolerances.
    if ((shape.chart().point(domain.at(track, t).uv) - point).norm() <= lost * border.tolerance) continue;
    const Edge edge = solid.edge(border.half_edge);
    add_problem(problems, ErrorCode::unsupported, {edge, face}, point, "edge ", edge,
                " cannot be followed over the surface of face ", face);
    return;
  }
}

// Lone vertices and seams bound nothing, so they must lie in what the other edges bound.
void check_inner_entities(const Solid& solid, Face face, const FaceShape& shape, Problems& problems) {
  for (const Loop loop : loops(solid, face)) {
    const Vertex vertex = solid.lone_vertex(loop);
    if (vertex && shape.place(solid.point(vertex), solid.tolerance(vertex)) == Place::outside) {
      add_problem(problems, ErrorCode::invalid_solid, {vertex, face}, solid.point(vertex), "vertex ", vertex,
                  " is not in its face ", face);
    }
  }
  const std::vector<Border>& borders = shape.domain().borders();
  for (Index i = 0; i < borders.size(); ++i) {
    if (borders[i].twin > i || shape.place(borders[i].arc.middle(), borders[i].tolerance) != Place::outside) continue;
    const Edge edge = solid.edge(borders[i].half_edge);
    add_problem(problems, ErrorCode::invalid_solid, {edge, face}, borders[i].arc.middle(), "edge ", edge,
                " is not in its face ", face);
  }
}

// Circuits are parts of one region if they share a loop or face each other across a cut.
DisjointSets connected_circuits(const Solid& solid, const Domain& domain) {
  DisjointSets connected(domain.circuit_count());
  std::map<Loop, Index> by_loop;
  std::map<std::pair<Axis2, double>, Index> by_cut;
  for (Index i = 0; i < domain.circuit_count(); ++i) {
    for (const Track& track : domain.circuit(i)) {
      if (!track.on_side()) {
        connected.unite(i, by_loop.emplace(solid.loop(domain.borders()[track.border].half_edge), i).first->second);
      } else if (domain.on_cut(track)) {
        const Axis2 fixed = fixed_axis(track.side);
        connected.unite(i, by_cut.emplace(std::pair(fixed, track.box().min()[other(fixed)]), i).first->second);
      }
    }
  }
  return connected;
}

void check_nesting(const Solid& solid, Face face, const Domain& domain, Problems& problems) {
  if (domain.circuit_count() < 2) return;
  DisjointSets connected = connected_circuits(solid, domain);
  Index outer = no_index;
  for (Index i = 0; i < domain.circuit_count(); ++i) {
    const std::span<const Track> circuit = domain.circuit(i);
    const auto size = [](const Track& track) { return track.on_side() ? 0 : track.box().sizes().sum(); };
    const Track& longest = *std::ranges::max_element(circuit, {}, size);
    // A hair to the left, since where a face touches itself another circuit runs right along this one.
    const Vec2 hair = 1e-9 * left_of(longest.to - longest.from).cwiseSign().cwiseProduct(domain.box().sizes());
    const Vec2 uv = domain.at(longest, Interval{longest.t_from, longest.t_to}.at(0.437)).uv + hair;
    const bool hole = is_hole(domain.chart(), domain.borders(), circuit);
    if (!hole && outer == no_index) outer = connected.find(i);
    if (longest.on_side()) continue;
    if (domain.winding(uv, circuit) == (hole ? 1 : 0) && (hole || connected.find(i) == outer)) continue;
    const Loop loop = solid.loop(domain.borders()[longest.border].half_edge);
    add_problem(problems, ErrorCode::invalid_solid, {loop, face}, domain.chart().point(uv), "loop ", loop,
                hole ? " is a hole outside its face " : " bounds a second region of face ", face);
  }
}

}  // namespace

// A face without a handle has the Euler characteristic 2 - loops. Its domain's is that of the plane region, less one
// for each pair of cuts that is glued, plus one where four corners meet. Each seam then adds one, and each vertex that
// has only seams takes one away.
static std::ptrdiff_t excess_characteristic(const Solid& solid, Face face, const Domain& domain) {
  const auto repeats = [&](Axis2 axis) { return domain.chart().extent(axis).repeats; };
  const auto closes = [&](Axis2 axis) { return repeats(axis) || domain.chart().creased(axis); };
  // Without a handle to cut, a seam between two loops can only part the face.
  const auto parts_loops = [&](const Border& border) {
    return border.twin != no_index && solid.loop(border.half_edge) != solid.loop(solid.twin(border.half_edge));
  };
  if (!std::ranges::all_of(both_axes, closes)) return std::ranges::count_if(domain.borders(), parts_loops);
  if (!std::ranges::all_of(both_axes, repeats)) return 0;
  std::ptrdiff_t characteristic = 0;
  for (std::size_t i = 0; i < domain.circuit_count(); ++i) {
    characteristic += is_hole(domain.chart(), domain.borders(), domain.circuit(i)) ? -1 : 1;
    const Track* before = &domain.circuit(i).back();
    for (const Track& track : domain.circuit(i)) {
      if (track.on_side() && is_low(track.side)) --characteristic;
      if (track.on_side() && track.side == Side::v_low && before->on_side()) ++characteristic;
      before = &track;
    }
  }
  for (Index i = 0; i < domain.borders().size(); ++i) {
    const Border& border = domain.borders()[i];
    if (border.twin == no_index) continue;
    if (border.twin < i) ++characteristic;
    const Vertex vertex = solid.origin(border.half_edge);
    const auto is_own = [&](Face other) { return other == face; };
    if (solid.half_edge(vertex) == border.half_edge && std::ranges::all_of(faces(solid, vertex), is_own))
      --characteristic;
  }
  return characteristic - 2 +
         std::ranges::count_if(loops(solid, face), [&](Loop loop) { return !solid.lone_vertex(loop); });
}

bool has_handle(const Solid& solid, Face face, const Domain& domain) {
  return excess_characteristic(solid, face, domain) < 0;
}

std::optional<Vec3> bare_apex(const Solid& solid, Face face) {
  if (const Surface& surface = solid.geometry(face).surface; !surface || surface.kind() != SurfaceKind::cone)
    return std::nullopt;
  const FaceShape& shape = shape_of(solid, face);
  for (const Track& track : shape.domain().tracks()) {
    if (!track.on_side() || !shape.chart().is_pole(track.side)) continue;
    const Vec3 apex = shape.chart().pole_point(track.side);
    const auto is_there = [&](Vertex vertex) {
      return (solid.point(vertex) - apex).norm() <= 2 * solid.tolerance(vertex);
    };
    if (std::ranges::none_of(vertices(solid, face), is_there) && !shape.border_at(apex, 0)) return apex;
  }
  return std::nullopt;
}

void check_edge(const Solid& solid, Edge edge, Problems& problems) {
  const EdgeGeometry& geometry = solid.geometry(edge);
  const Vec3 start = solid.point(solid.start(edge));
  const double tolerance = solid.tolerance().linear;
  const Arc arc{geometry.curve, geometry.range};
  if (!has_length(solid, edge))
    add_problem(problems, ErrorCode::degenerate, {edge}, start, "edge ", edge, " has no length");
  if (!geometry.curve) return;
  if (geometry.curve.period() > 0 &&
      geometry.range.length() > geometry.curve.period() + tolerance / geometry.curve.jet(0).first.norm()) {
    add_problem(problems, ErrorCode::invalid_solid, {edge}, start, "edge ", edge,
                " runs more than once around its curve");
  }
  for (const Sense end : {Sense::forward, Sense::reversed}) {
    const Vertex vertex = solid.origin(solid.half_edge(edge, end));
    const double gap = ((end == geometry.sense ? arc.start() : arc.end()) - solid.point(vertex)).norm();
    if (gap <= solid.tolerance(vertex)) continue;
    add_problem(problems, ErrorCode::invalid_solid, {vertex, edge}, solid.point(vertex), "vertex ", vertex, " is ", gap,
                " from the end of edge ", edge);
  }
}

void check_face(const Solid& solid, Face face, Problems& problems) {
  const std::size_t before = problems.size();
  const Vec3 corner = solid.point(*vertices(solid, face).begin());
  if (const std::optional<Frame> plane = plane_of(solid, face)) {
    if (solid.geometry(face).surface) check_on_plane(solid, face, *plane, problems);
    if (problems.size() == before && !(moments_of(solid, face, corner).area > 0)) {
      add_problem(problems, ErrorCode::invalid_solid, {face}, corner, "the loops of face ", face,
                  " enclose no area on the side of its normal");
    }
    const bool plain =
        std::ranges::distance(loops(solid, face)) == 1 && std::ranges::count(faces(solid, face), face) == 0;
    if (plain) return;
  } else {
    check_on_surface(solid, face, shape_of(solid, face), problems);
  }
  if (problems.size() > before) return;
  const FaceShape& shape = shape_of(solid, face);
  if (shape.chart().free_form()) check_tracks(solid, face, shape, problems);
  check_inner_entities(solid, face, shape, problems);
  if (const std::optional<Vec3> apex = bare_apex(solid, face))
    add_problem(problems, ErrorCode::invalid_solid, {face}, *apex, "face ", face, " has no vertex at its apex");
  check_nesting(solid, face, shape.domain(), problems);
  if (const std::ptrdiff_t excess = excess_characteristic(solid, face, shape.domain()); excess != 0) {
    add_problem(problems, ErrorCode::invalid_solid, {face}, corner, "face ", face,
                excess < 0 ? " has a handle, which a seam must cut," : " is cut in two by its seams");
  }
}

void check_shell(const Solid& solid, Shell shell, Problems& problems) {
  constexpr int most_probes = 60;
  int probes = 0;
  Vec3 last = Vec3::Zero();
  for (unsigned attempt = 0; attempt < 4; ++attempt) {
    for (const Face face : faces(solid, shell)) {
      if (++probes > most_probes) break;
      const FaceShape& shape = shape_of(solid, face);
      const Foot foot = shape.inner_foot(attempt);
      last = foot.point;
      if (shape.place(foot, solid.tolerance().linear) != Place::inside) continue;
      const std::optional<RayHits> hits = clean_hits(solid, face, foot.point, shape.outward(foot));
      if (!hits) continue;
      const int depth = depth_of(*hits);
      if (depth < 0) {
        add_problem(problems, ErrorCode::invalid_solid, {shell, face}, last, "shell ", shell,
                    " is inside out, or is a cavity outside every body,");
      } else if (depth > 0) {
        add_problem(problems, ErrorCode::self_intersection, {shell, face}, last, "shell ", shell,
                    " lies within other material");
      }
      return;
    }
  }
  add_problem(problems, ErrorCode::degenerate, {shell}, last, "shell ", shell,
              " has no thickness: its faces lie on each other");
}

}  // namespace brep::detail
