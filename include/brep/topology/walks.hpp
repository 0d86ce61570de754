#pragma once

#include <brep/topology/solid.hpp>
#include <optional>
#include <vector>

// Questions about a solid as a graph.
namespace brep {

/// The half-edges of a shortest way along edges, by their true lengths. There is none between shells, and there may be
/// none to a ring.
std::optional<std::vector<HalfEdge>> shortest_edge_path(const Solid& solid, Vertex from, Vertex to);

/// A step along a half-edge, or, where that is false, across a face from one of its loops to another.
struct WalkStep {
  Vertex from, to;
  HalfEdge along;
  Face across;
  Corner leaves, arrives;  ///< Where a step across a face does so.
};

/// 2G closed walks that are a basis of the first homology group of the boundary: cutting along all of them leaves each
/// shell in one piece and without handles. The time is linear in the solid and the answer.
std::vector<std::vector<WalkStep>> homology_cycles(const Solid& solid);

/// Whether renumbering the entities of one gives the other, with loops that run the same way. Geometry, names and the
/// directions of edges do not count, and a mirror image may differ.
bool same_topology(const Solid& a, const Solid& b);

}  // namespace brep
