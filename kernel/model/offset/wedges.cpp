#include <brep/topology/adjacency.hpp>

#include "model/offset/layer.hpp"
#include "query/at_edge.hpp"

// A wedge is judged in the plane square to its edge, where its faces are two rays. Where they open ahead, it is what
// lies beyond the sides of both slabs and behind both fronts. Where one face stays, it is what lies beyond the side of
// the one slab, between the fronts; and a slab that overshoots the face that stays is cut back to that.
namespace brep::detail::offsets {
namespace {

// Across a kink of this angle the fronts part by its square, times a distance: far less than the tolerance.
constexpr double slightest_corner = 1e-4;

// Curved fronts meet further from their edge than flat ones would, and circles up to twice as far.
constexpr double room_to_bend = 2.5;

// In thicknesses. Faces that fold back on each other have a mitre without end, but curve apart.
constexpr double longest_mitre = 60;

bool opens(const std::array<Flank, 2>& flanks) { return flanks[0].inward.dot(flanks[1].ahead) < 0; }

// The parameters at which an edge is judged.
SmallVector<double, 9> places_along(const Solid& solid, Edge edge, const Arc& arc) {
  const int count = std::ranges::all_of(faces(solid, edge), [&](Face face) { return is_planar(solid, face); }) ? 1 : 9;
  SmallVector<double, 9> places;
  for (int i = 0; i < count; ++i) places.push_back(arc.range.at((i + 0.1) / (count - 0.8)));
  return places;
}

}  // namespace

bool is_smooth_edge(const Solid& solid, Edge edge) {
  const Arc arc = arc_of(solid, edge);
  const HalfEdge half = solid.half_edge(edge);
  return std::ranges::all_of(places_along(solid, edge, arc), [&](double t) {
    const Vec3 point = arc.curve.point(t);
    return (outward_at_edge(solid, half, point) - outward_at_edge(solid, solid.twin(half), point)).norm() <=
           slightest_corner;
  });
}

std::array<Flank, 2> Layer::flanks(HalfEdge half, const Vec3& point, const Vec3& direction) const {
  const auto flank = [&](HalfEdge side, const Vec3& along) {
    const Vec3 outward = outward_at_edge(solid_, side, point);
    return Flank{way() * outward, outward.cross(along)};
  };
  return {flank(half, direction), flank(solid_.twin(half), -direction)};
}

std::array<Flank, 2> Layer::flanks_at_origin(HalfEdge half) const {
  // Just inside the edge, since the vertex may be an apex.
  constexpr double inset = 1e-6;
  const Arc arc = arc_of(solid_, solid_.edge(half));
  const Sense travel = travel_of(solid_, half);
  const double t = arc.range.at(travel == Sense::forward ? inset : 1 - inset);
  return flanks(half, arc.curve.point(t), sign(travel) * arc.curve.tangent(t));
}

Vec3 Layer::mitre(HalfEdge half, const std::array<Flank, 2>& flanks) const {
  const double own = depth(solid_.face(half));
  const double other = depth(solid_.face(solid_.twin(half)));
  const Vec3 sum = flanks[0].ahead + flanks[1].ahead;
  const Vec3 difference = flanks[0].ahead - flanks[1].ahead;
  const auto part = [](double length, const Vec3& along) {
    return Vec3(length * along / std::max(along.squaredNorm(), rounding));
  };
  const Vec3 step = part(own + other, sum) + part(own - other, difference);
  return step.norm() > longest_mitre * thickness() ? Vec3(longest_mitre * thickness() * step.normalized()) : step;
}

void Layer::add_wedge(Edge edge) {
  const HalfEdge half = solid_.half_edge(edge, travel_of(solid_, solid_.half_edge(edge)));
  Wedge wedge{edge, arc_of(solid_, edge), {half, solid_.twin(half)}};
  const std::array<double, 2> depths = {depth(solid_.face(half)), depth(solid_.face(wedge.sides[1]))};
  const SmallVector<double, 9> places = places_along(solid_, edge, wedge.arc);
  for (const double t : places) {
    const std::array<Flank, 2> sides = flanks(half, wedge.arc.curve.point(t), wedge.arc.curve.tangent(t));
    if ((sides[0].ahead - sides[1].ahead).norm() <= slightest_corner) continue;
    const bool folded = (sides[0].ahead + sides[1].ahead).norm() <= slightest_corner;
    if (depths[0] == depths[1] && !opens(sides) && !folded) continue;
    const double length = folded && depths[0] == depths[1] ? longest_mitre * depths[0] : mitre(half, sides).norm();
    wedge.reach = std::max(wedge.reach, (places.size() == 1 ? 1.01 : room_to_bend) * length);
  }

  if (wedge.reach > 0) wedges_.push_back(std::move(wedge));
}

Wedge::End Layer::wedge_end(HalfEdge leaving) const {
  const Vertex vertex = solid_.origin(leaving);
  const std::array<Flank, 2> own = flanks_at_origin(leaving);
  Wedge::End end{solid_.point(vertex), way() * own[0].ahead.cross(own[0].inward)};
  const std::array<Face, 2> sides = {solid_.face(leaving), solid_.face(solid_.twin(leaving))};
  const std::array corners = {mitre(leaving, own), Vec3(depth(sides[0]) * own[0].ahead),
                              Vec3(depth(sides[1]) * own[1].ahead)};
  bool all_open = true;
  for (const HalfEdge spoke : half_edges(solid_, vertex)) {
    const std::array<Flank, 2> theirs = flanks_at_origin(spoke);
    if (is_smooth(solid_.edge(spoke))) {
      // The next wedge takes over at the side of the slabs.
      const double slant = theirs[0].inward.dot(end.onward);
      const bool adjoins =
          std::ranges::count(sides, solid_.face(spoke)) + std::ranges::count(sides, solid_.face(solid_.twin(spoke))) >
          0;
      if (adjoins && std::abs(slant) > slightest_corner && !end.wall) {
        end.wall = (slant > 0 ? 1 : -1) * theirs[0].inward;
        for (const Vec3& corner : corners)
          end.overrun = std::max(end.overrun, -corner.dot(*end.wall) / std::abs(slant));
      }
    } else {
      all_open = all_open && opens(theirs);
    }
    const Face third = solid_.face(spoke);
    const double rate = theirs[0].ahead.dot(end.onward);
    if (third == sides[0] || third == sides[1] || std::abs(rate) <= slightest_corner) continue;
    end.stops.push_back(third);
    for (const Vec3& corner : corners)
      end.overrun = std::max(end.overrun, (depth(third) - corner.dot(theirs[0].ahead)) / rate);
  }
  if (!all_open) end.stops.clear();
  const bool flat = std::ranges::all_of(faces(solid_, vertex), [&](Face face) { return is_planar(solid_, face); });
  end.overrun = std::min((flat ? 1 : room_to_bend) * end.overrun, longest_mitre * thickness()) + 64 * tolerance();
  return end;
}

// The faces at the nearest point of the edge, and the step from there, if the point is within the wedge's reach and
// ends.
std::optional<std::array<Flank, 2>> Layer::beside(const Wedge& wedge, const Vec3& point, Vec3& from_edge) const {
  const double t = wedge.arc.nearest(point);
  const Vec3 nearest = wedge.arc.curve.point(t);
  const Vec3 along = wedge.arc.curve.tangent(t);
  from_edge = point - nearest;
  if (from_edge.cross(along).norm() > wedge.reach) return std::nullopt;
  const std::size_t nearer = t < wedge.arc.range.middle() ? 0 : 1;
  const Wedge::End& end = wedge.ends[nearer];
  const bool at_end = t == (nearer == 0 ? wedge.arc.range.low : wedge.arc.range.high);
  if (at_end && from_edge.dot(end.onward) > end.overrun) return std::nullopt;
  if (end.wall && at_end && from_edge.dot(*end.wall) > 64 * tolerance()) return std::nullopt;
  return at_end && nearer == 0 ? flanks_at_origin(wedge.sides[0]) : flanks(wedge.sides[0], nearest, along);
}

bool Layer::fills(const Wedge& wedge, const Vec3& point) const {
  Vec3 step;
  const std::optional<std::array<Flank, 2>> sides = beside(wedge, point, step);
  if (!sides) return false;
  const bool open = opens(*sides) || ((*sides)[0].ahead + (*sides)[1].ahead).norm() <= slightest_corner;
  const std::array<Face, 2> both = {solid_.face(wedge.sides[0]), solid_.face(wedge.sides[1])};
  if (!open && depth(both[0]) == depth(both[1])) return false;
  for (std::size_t i = 0; i < 2; ++i) {
    const bool moves = depth(both[i]) > 0;
    if (moves && step.dot((*sides)[i].inward) > tolerance()) return false;
    if (is_past(both[i], point) != (!moves && !open)) return false;
  }
  return std::ranges::none_of(wedge.ends, [&](const Wedge::End& end) {
    return (point - end.point).norm() <= wedge.reach + end.overrun &&
           std::ranges::any_of(end.stops, [&](Face face) { return is_past(face, point); });
  });
}

bool Layer::opens_beside(const Wedge& wedge, Face face, const Vec3& point) const {
  if (solid_.face(wedge.sides[0]) != face && solid_.face(wedge.sides[1]) != face) return false;
  Vec3 step;
  const std::optional<std::array<Flank, 2>> sides = beside(wedge, point, step);
  return sides && opens(*sides);
}

}  // namespace brep::detail::offsets
