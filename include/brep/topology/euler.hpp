#pragma once

#include <brep/topology/solid.hpp>
#include <vector>

// The Euler operators, in inverse pairs. Each keeps the solid topologically valid, and keeps the handles of all that
// it does not kill. Each throws Error{stale_handle} for a handle that the solid does not contain,
// Error{invalid_argument} for geometry that Solid's setters refuse, and Error{precondition} as it says; then nothing
// has changed. Later releases may add members to the results.
namespace brep {

struct MadeSolid {
  Vertex vertex;
  Loop loop;  ///< Also the corner at the vertex.
  Face face;
  Shell shell;
};

/// Starts a shell: one face whose loop is a lone vertex. V+1, F+1, S+1; constant time.
MadeSolid make_vertex_face_solid(Solid& solid, const Vec3& point);

/// The inverse. `face` must have one loop, which is a lone vertex.
void kill_vertex_face_solid(Solid& solid, Face face);

struct MadeEdgeVertex {
  Edge edge;
  Vertex vertex;
  HalfEdge out;   ///< From the old vertex to the new one, as the edge runs.
  HalfEdge back;  ///< Its twin, and so a corner at the new vertex.
};

/// Grows an edge from a corner to a new vertex at `point`. V+1, E+1; constant time.
///
///     at      becomes      at ---edge---> vertex
MadeEdgeVertex make_edge_vertex(Solid& solid, Corner at, const Vec3& point, EdgeGeometry geometry = {});

/// Splits a vertex in two, joined by a new edge. The half-edges from `first` clockwise up to but not including `last`
/// move to the new vertex, which takes time in proportion to their number. Both corners must be at one vertex.
MadeEdgeVertex make_edge_vertex(Solid& solid, Corner first, Corner last, const Vec3& point, EdgeGeometry geometry = {});

/// The inverse: kills the edge of `out` and its target, whose other edges move to its origin. The edge must not be
/// closed.
void kill_edge_vertex(Solid& solid, HalfEdge out);

struct SplitEdge {
  Vertex vertex;
  Edge new_edge;
};

/// Splits `edge` at curve parameter `t`. V+1, E+1; constant time. Both parts keep its curve, name and attributes.
///
///     a ----edge----> b      becomes      a --edge--> vertex --new_edge--> b
///
/// Throws Error{out_of_range} unless `t` lies strictly inside the edge.
SplitEdge split_edge(Solid& solid, Edge edge, double t);

/// The inverse: kills `vertex` and its other edge, whose place `edge` takes. The vertex must have just those two
/// edges. Either neither has a curve, or they are consecutive parts of one.
void join_edges(Solid& solid, Edge edge, Vertex vertex);

struct MadeEdgeFace {
  Edge edge;
  Face face;
  Loop loop;
  HalfEdge inner;  ///< Runs with the edge, in the new face.
  HalfEdge outer;  ///< Its twin, in the old face.
};

/// Splits a face by an edge between two corners of one loop. E+1, F+1; time in proportion to the new loop.
///
/// The new face lies to the left of the edge: its loop is the edge, then `to` and all after it up to `from`. If the
/// corners are the same, the edge is closed and bounds the new face alone. The new face has the old one's surface,
/// name and attributes, and takes `rings`, which must be other loops of the old one.
///
/// Mantyla's lmef(he1, he2) gives the new face `he1` and all after it, so it is make_edge_face(solid, he2, he1).
/// If the old face has a plane and the new one is to lie elsewhere, call `solid.set_geometry(face, {})`.
MadeEdgeFace make_edge_face(Solid& solid, Corner from, Corner to, EdgeGeometry geometry = {},
                            const std::vector<Loop>& rings = {});

/// The inverse: kills the edge, loop and face of `inner`. The face across the edge, which must be another, takes
/// over its half-edges and rings.
void kill_edge_face(Solid& solid, HalfEdge inner);

/// Kills an edge that has one loop on both sides, and gives the new loop: the part at the target of `out`.
/// E-1, R+1; time in proportion to the new loop.
Loop kill_edge_make_ring(Solid& solid, HalfEdge out);

/// The inverse: joins two loops of one face by an edge between their corners, and kills the loop of `to`.
Edge make_edge_kill_ring(Solid& solid, Corner from, Corner to, EdgeGeometry geometry = {});

/// What changed beside faces and rings when two faces were joined or parted.
enum class Joint : unsigned char {
  hole,    ///< The genus of one shell.
  shells,  ///< The number of shells.
};

/// Kills `inner` and gives its loops to another face. F-1, R+1. Within one shell that makes a hole, G+1, in time
/// proportional to the loops. Otherwise the shell of `inner` dies too, S-1, in time proportional to its faces.
Joint kill_face_make_ring_hole(Solid& solid, Face face, Face inner);

struct MadeFace {
  Face face;
  Shell shell;  ///< That of the new face, which is new if the joint is Joint::shells.
  Joint joint = Joint::hole;
};

/// The inverse: makes a new face, without a surface, from `ring` and any `more_rings` of one face, which must keep a
/// loop. It searches the shell to learn whether that falls in two.
MadeFace make_face_kill_ring_hole(Solid& solid, Loop ring, const std::vector<Loop>& more_rings = {});

/// The textbook's abbreviations.
namespace euler {

inline MadeSolid mvfs(Solid& solid, const Vec3& point) { return make_vertex_face_solid(solid, point); }
inline void kvfs(Solid& solid, Face face) { kill_vertex_face_solid(solid, face); }

inline MadeEdgeVertex mev(Solid& solid, Corner at, const Vec3& point, EdgeGeometry geometry = {}) {
  return make_edge_vertex(solid, at, point, std::move(geometry));
}
inline MadeEdgeVertex mev(Solid& solid, Corner first, Corner last, const Vec3& point, EdgeGeometry geometry = {}) {
  return make_edge_vertex(solid, first, last, point, std::move(geometry));
}
inline void kev(Solid& solid, HalfEdge out) { kill_edge_vertex(solid, out); }

/// The corners come the other way round from those of Mantyla's lmef.
inline MadeEdgeFace mef(Solid& solid, Corner from, Corner to, EdgeGeometry geometry = {},
                        const std::vector<Loop>& rings = {}) {
  return make_edge_face(solid, from, to, std::move(geometry), rings);
}
inline void kef(Solid& solid, HalfEdge inner) { kill_edge_face(solid, inner); }

inline Loop kemr(Solid& solid, HalfEdge out) { return kill_edge_make_ring(solid, out); }
inline Edge mekr(Solid& solid, Corner from, Corner to, EdgeGeometry geometry = {}) {
  return make_edge_kill_ring(solid, from, to, std::move(geometry));
}

inline Joint kfmrh(Solid& solid, Face face, Face inner) { return kill_face_make_ring_hole(solid, face, inner); }
inline MadeFace mfkrh(Solid& solid, Loop ring, const std::vector<Loop>& more_rings = {}) {
  return make_face_kill_ring_hole(solid, ring, more_rings);
}

}  // namespace euler

}  // namespace brep
