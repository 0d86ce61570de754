#pragma once

#include "mesh/triangulate/delaunay.hpp"

namespace brep::detail {

/// Closed chains of points with a region on their left: outlines counter-clockwise and holes clockwise.
struct Outlines {
  std::vector<Vec2> points;
  std::vector<Index> next;  ///< For each point, the one that follows it.

  /// Makes one chain of the points that were added since the last.
  void close_chain();
};

/// Two segments, by their first points, that cross or touch. They are one and the same if that lies on the wrong side
/// of some other.
using Conflict = std::array<Index, 2>;

/// The triangulation of outlines, with the triangles of the region marked. It is whole only if there are no conflicts.
struct TriangulatedRegion {
  Delaunay mesh;
  std::vector<Conflict> conflicts;
};

TriangulatedRegion triangulate_region(const Outlines& outlines);

/// The same for outlines that touch themselves, or cross by a hair. It moves the points in conflict a little, in its
/// own copy, until they are clear; conflicts remain only if that fails.
TriangulatedRegion triangulate_touching_region(const Outlines& outlines);

/// The triangles of the region, counter-clockwise, by the indices of the points. Nothing if the outlines cross.
std::optional<std::vector<std::array<Index, 3>>> triangulate(const Outlines& outlines);

}  // namespace brep::detail
