#pragma once

#include <brep/topology/detail/range.hpp>

// Forward ranges of handles, for `for` and std::ranges. They allocate nothing, take time in proportion to their length,
// and last until the solid's links change or it moves. A neighbour comes once for each time that it is met: an edge
// with one face on both sides is twice among that face's edges. A stale handle gives Error{stale_handle}.
//
// A range has empty() and front(), which throws Error{out_of_range} if there is none. It converts to a std::vector.
namespace brep {

/// All entities of one kind, by index.
inline auto vertices(const Solid& solid) { return detail::all<Vertex>(solid); }
inline auto edges(const Solid& solid) { return detail::all<Edge>(solid); }
inline auto half_edges(const Solid& solid) { return detail::all<HalfEdge>(solid); }
inline auto loops(const Solid& solid) { return detail::all<Loop>(solid); }
inline auto faces(const Solid& solid) { return detail::all<Face>(solid); }
inline auto shells(const Solid& solid) { return detail::all<Shell>(solid); }

/// Around a vertex, counter-clockwise from outside. The half-edges leave it, and the vertices are their targets.
inline auto corners(const Solid& solid, Vertex vertex) {
  return detail::over_corners<detail::AtCorner<Corner>>(solid, vertex);
}
inline auto half_edges(const Solid& solid, Vertex vertex) {
  return detail::over_half_edges<detail::Itself<HalfEdge>>(solid, vertex);
}
inline auto vertices(const Solid& solid, Vertex vertex) {
  return detail::over_half_edges<detail::AtTwin<Vertex>>(solid, vertex);
}
inline auto edges(const Solid& solid, Vertex vertex) {
  return detail::over_half_edges<detail::AtCorner<Edge>>(solid, vertex);
}
inline auto loops(const Solid& solid, Vertex vertex) {
  return detail::over_corners<detail::AtCorner<Loop>>(solid, vertex);
}
inline auto faces(const Solid& solid, Vertex vertex) {
  return detail::over_corners<detail::AtCorner<Face>>(solid, vertex);
}

/// Two of each for an edge: its start and then its end, its left side and then its right.
inline auto half_edges(const Solid& solid, Edge edge) {
  return detail::over_half_edges<detail::Itself<HalfEdge>>(solid, edge);
}
inline auto vertices(const Solid& solid, Edge edge) {
  return detail::over_corners<detail::AtCorner<Vertex>>(solid, edge);
}
inline auto loops(const Solid& solid, Edge edge) { return detail::over_corners<detail::AtCorner<Loop>>(solid, edge); }
inline auto faces(const Solid& solid, Edge edge) { return detail::over_corners<detail::AtCorner<Face>>(solid, edge); }

/// Along a loop. The loops and faces are those across its edges.
inline auto corners(const Solid& solid, Loop loop) {
  return detail::over_corners<detail::AtCorner<Corner>>(solid, loop);
}
inline auto half_edges(const Solid& solid, Loop loop) {
  return detail::over_half_edges<detail::Itself<HalfEdge>>(solid, loop);
}
inline auto vertices(const Solid& solid, Loop loop) {
  return detail::over_corners<detail::AtCorner<Vertex>>(solid, loop);
}
inline auto edges(const Solid& solid, Loop loop) {
  return detail::over_half_edges<detail::AtCorner<Edge>>(solid, loop);
}
inline auto loops(const Solid& solid, Loop loop) { return detail::over_half_edges<detail::AtTwin<Loop>>(solid, loop); }
inline auto faces(const Solid& solid, Loop loop) { return detail::over_half_edges<detail::AtTwin<Face>>(solid, loop); }

/// The loops of a face. None of them need be an outer one.
inline auto loops(const Solid& solid, Face face) { return detail::children<Loop>(solid, face); }

/// Along each loop of a face in turn. The faces are those across its edges.
inline auto corners(const Solid& solid, Face face) {
  return detail::over_corners<detail::AtCorner<Corner>>(solid, face);
}
inline auto half_edges(const Solid& solid, Face face) {
  return detail::over_half_edges<detail::Itself<HalfEdge>>(solid, face);
}
inline auto vertices(const Solid& solid, Face face) {
  return detail::over_corners<detail::AtCorner<Vertex>>(solid, face);
}
inline auto edges(const Solid& solid, Face face) {
  return detail::over_half_edges<detail::AtCorner<Edge>>(solid, face);
}
inline auto faces(const Solid& solid, Face face) { return detail::over_half_edges<detail::AtTwin<Face>>(solid, face); }

inline auto faces(const Solid& solid, Shell shell) { return detail::children<Face>(solid, shell); }

}  // namespace brep
