#pragma once

#include <brep/topology/solid.hpp>

// Baumgart's winged edge, as a constant-time view of the half-edges. Each function throws Error{stale_handle}.
namespace brep {

/// An edge as a face's boundary passes it. The direction is needed where one face or one vertex has the edge twice.
struct Wing {
  Edge edge;
  Sense direction = Sense::forward;

  friend bool operator==(const Wing&, const Wing&) = default;
};

/// Seen from outside, with each face's boundary running counter-clockwise:
///
///     left_next \       / right_prev
///                  end
///          left     |     right
///                 start
///     left_prev /       \ right_next
struct WingedEdge {
  Vertex start, end;
  Face left, right;
  Wing left_prev, left_next, right_prev, right_next;
};

inline WingedEdge winged_edge(const Solid& solid, Edge edge) {
  const auto wing = [&](HalfEdge half) { return Wing{solid.edge(half), solid.direction(half)}; };
  const HalfEdge left = solid.half_edge(edge);
  const HalfEdge right = solid.twin(left);
  return {solid.origin(left),     solid.origin(right),    solid.face(left),        solid.face(right),
          wing(solid.prev(left)), wing(solid.next(left)), wing(solid.prev(right)), wing(solid.next(right))};
}

/// The next edge along the loop that passes `wing`, read from its record alone.
inline Wing next_in_face(const Solid& solid, Wing wing) {
  const WingedEdge record = winged_edge(solid, wing.edge);
  return wing.direction == Sense::forward ? record.left_next : record.right_next;
}

/// The next edge clockwise around the vertex that `wing` leaves, leaving it too.
inline Wing next_at_vertex(const Solid& solid, Wing wing) {
  return next_in_face(solid, {wing.edge, opposite(wing.direction)});
}

}  // namespace brep
