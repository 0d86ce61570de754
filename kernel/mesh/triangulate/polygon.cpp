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

std::optional<std::vector<std::array<Index, 3>>> triangulate(const Outlines& outlines) {
  const auto [mesh, conflicts] = triangulate_touching_region(outlines);
  if (!conflicts.empty()) return std::nullopt;
  return mesh.marked_triangles();
}

}  // namespace brep::detail
