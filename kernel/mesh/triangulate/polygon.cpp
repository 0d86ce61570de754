#include "mesh/triangulate/polygon.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace brep::detail {
namespace {

// Every second point goes in after the others, and so on. That is as good as a random order for keeping flips few,
// and each point has a near one to search from.
void insert_points(const Outlines& outlines, TriangulatedRegion& region) {
  const auto count = static_cast<Index>(outlines.points.size());
  const auto insert = [&](Index point, Index near) {
    if (const std::optional<Index> same = region.mesh.insert(point, near)) region.conflicts.push_back({point, *same});
  };
  insert(0, no_index);
  for (Index stride = std::bit_floor(count); stride > 0; stride /= 2) {
    for (Index point = stride; point < count; point += 2 * stride) insert(point, point - stride);
  }
}

void fix_segments(const Outlines& outlines, TriangulatedRegion& region) {
  for (Index from = 0; from < outlines.points.size(); ++from) {
    const Index to = outlines.next[from];
    if (outlines.next[to] == from) {
      region.conflicts.push_back({from, to});
    } else if (const std::optional<Delaunay::Obstacle> obstacle = region.mesh.fix(from, to)) {
      const bool backward = outlines.next[obstacle->second] == obstacle->first;
      region.conflicts.push_back({from, backward ? obstacle->second : obstacle->first});
    }
  }
}

// Floods from the left of each segment. A flood that reaches the right of one shows a chain on the wrong side.
void mark_region(const Outlines& outlines, TriangulatedRegion& region) {
  Delaunay& mesh = region.mesh;
  const auto in_outline = [&](Index side) {
    return mesh.origin(side) < outlines.next.size() && outlines.next[mesh.origin(side)] == mesh.target(side);
  };
  std::vector<Index> waiting;
  for (Index start = 0; start < mesh.side_count(); ++start) {
    if (mesh.is_marked(start / 3) || !in_outline(start)) continue;
    mesh.mark(start / 3);
    waiting.push_back(start / 3);
    while (!waiting.empty()) {
      const Index triangle = waiting.back();
      waiting.pop_back();
      for (Index side = 3 * triangle; side < 3 * triangle + 3; ++side) {
        const Index twin = mesh.twin(side);
        if (twin == no_index) {
          region.conflicts.push_back({mesh.origin(start), mesh.origin(start)});
        } else if (mesh.is_fixed(side)) {
          if (!in_outline(side)) region.conflicts.push_back({mesh.target(side), mesh.target(side)});
        } else if (!mesh.is_marked(twin / 3)) {
          mesh.mark(twin / 3);
          waiting.push_back(twin / 3);
        }
      }
    }
  }
}

// Into the narrower angle at a corner, which parts two regions or two holes that meet there. On a smooth stretch, to
// the left if `leftward` is 1 and to the right if it is -1.
Vec2 way_out(const Vec2& before, const Vec2& point, const Vec2& after, double leftward) {
  const Vec2 back = (before - point).normalized();
  const Vec2 ahead = (after - point).normalized();
  const double room = std::min((before - point).norm(), (after - point).norm());
  return room * (0.5 * (back + ahead) + 0.2 * leftward * left_of(ahead - back));
}

// Whether two chains that touch have the region between them, and not on their far sides as the lips of a slit do.
bool is_neck(const Outlines& outlines, const std::vector<Index>& previous, const Conflict& conflict) {
  double height = 0;
  double size = 0;
  for (const auto& [own, other] : {conflict, Conflict{conflict[1], conflict[0]}}) {
    const Vec2& start = outlines.points[own];
    const Vec2 along = outlines.points[outlines.next[own]] - start;
    for (const Index i : {previous[other], other, outlines.next[other], outlines.next[outlines.next[other]]}) {
      height += cross(along.normalized(), outlines.points[i] - start);
    }
    size += along.norm();
  }
  return height > 1e-6 * size;
}

}  // namespace

void Outlines::close_chain() {
  const auto first = static_cast<Index>(next.size());
  for (Index i = first; i < points.size(); ++i) next.push_back(i + 1 < points.size() ? i + 1 : first);
}

TriangulatedRegion triangulate_region(const Outlines& outlines) {
  TriangulatedRegion region{Delaunay(outlines.points), {}};
  insert_points(outlines, region);
  if (region.conflicts.empty()) fix_segments(outlines, region);
  if (region.conflicts.empty()) mark_region(outlines, region);
  return region;
}

TriangulatedRegion triangulate_touching_region(const Outlines& outlines) {
  constexpr int most_rounds = 40;
  constexpr double first_move =
      1e-7;  // Of the shorter segment at a point. It grows each time that the point must move.
  constexpr double largest_move = 0.25;
  TriangulatedRegion region = triangulate_region(outlines);
  if (region.conflicts.empty()) return region;
  std::vector<Index> previous(outlines.next.size());
  for (Index i = 0; i < previous.size(); ++i) previous[outlines.next[i]] = i;
  // Each point's side is a guess from its neighbours. A point that stays in conflict tries the other side as well.
  std::vector<int> tries(previous.size(), 0);
  std::vector<double> sides(previous.size(), 0);
  Outlines moved = outlines;
  for (int round = 0; round < most_rounds && !region.conflicts.empty(); ++round) {
    std::vector<char> done(previous.size(), 0);
    for (const Conflict& conflict : region.conflicts) {
      const auto& [first, second] = conflict;
      const double side = is_neck(outlines, previous, conflict) ? -1 : 1;
      const bool same_point = moved.points[first] == moved.points[second] && first != second;
      for (const Index i :
           {first, second, same_point ? first : outlines.next[first], same_point ? second : outlines.next[second]}) {
        if (std::exchange(done[i], 1)) continue;
        constexpr int tries_per_side = 9;
        const int attempt = tries[i]++ % tries_per_side;
        if (attempt == 0) sides[i] = sides[i] == 0 ? side : -sides[i];
        const std::vector<Vec2>& at = outlines.points;
        const double move = std::min(first_move * std::pow(8.0, attempt), largest_move);
        moved.points[i] = at[i] + move * way_out(at[previous[i]], at[i], at[outlines.next[i]], sides[i]);
      }
    }
    region = triangulate_region(moved);
  }
  return region;
}

std::optional<std::vector<std::array<Index, 3>>> triangulate(const Outlines& outlines) {
  const auto [mesh, conflicts] = triangulate_touching_region(outlines);
  if (!conflicts.empty()) return std::nullopt;
  std::vector<std::array<Index, 3>> triangles;
  for (Index side = 0; side < mesh.side_count(); side += 3) {
    if (mesh.is_marked(side / 3))
      triangles.push_back({mesh.origin(side), mesh.origin(side + 1), mesh.origin(side + 2)});
  }
  return triangles;
}

}  // namespace brep::detail
