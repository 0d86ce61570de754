#pragma once

#include <brep/topology/adjacency.hpp>
#include <brep/topology/euler.hpp>

// Polyhedra made by Euler operators alone.
namespace brep::test {

/// Draws a counter-clockwise polygon from the lone vertex at `start`, and gives the face inside it.
inline Face draw_polygon(Solid& solid, Loop start, const std::vector<Vec3>& other_points) {
  HalfEdge first;
  Corner at = start;
  for (const Vec3& point : other_points) {
    const MadeEdgeVertex made = make_edge_vertex(solid, at, point);
    if (!first) first = made.out;
    at = made.back;
  }
  return make_edge_face(solid, at, first).face;
}

/// Moves a face with one loop by `offset`, and leaves walls behind it.
inline void lift(Solid& solid, Face face, const Vec3& offset) {
  const std::vector<HalfEdge> sides(half_edges(solid, face).begin(), half_edges(solid, face).end());
  std::vector<HalfEdge> posts;
  posts.reserve(sides.size());
  for (const HalfEdge side : sides) {
    posts.push_back(make_edge_vertex(solid, side, solid.point(solid.origin(side)) + offset).back);
  }
  for (const HalfEdge post : posts) make_edge_face(solid, solid.next(solid.next(solid.next(post))), post);
}

/// Adds a cube as a new shell, and gives its top face.
inline Face add_cube(Solid& solid, const Vec3& low = {0, 0, 0}, double side = 1) {
  const Loop start = make_vertex_face_solid(solid, low).loop;
  const Face top =
      draw_polygon(solid, start, {low + Vec3(side, 0, 0), low + Vec3(side, side, 0), low + Vec3(0, side, 0)});
  lift(solid, top, {0, 0, side});
  return top;
}

inline Solid euler_cube() {
  Solid solid;
  add_cube(solid);
  return solid;
}

/// Sinks a square pocket into a level face, and gives its floor.
inline Face add_pocket(Solid& solid, Face top, const Vec3& low, double side, double depth) {
  const Loop ring = kill_edge_make_ring(solid, make_edge_vertex(solid, corners(solid, top).front(), low).out);
  const Face floor =
      draw_polygon(solid, ring, {low + Vec3(side, 0, 0), low + Vec3(side, side, 0), low + Vec3(0, side, 0)});
  lift(solid, floor, {0, 0, -depth});
  return floor;
}

/// The unit cube with a square hole of side 0.5 through it.
inline Solid pierced_cube() {
  Solid solid;
  const Face top = add_cube(solid);
  kill_face_make_ring_hole(solid, solid.at<Face>(0), add_pocket(solid, top, {0.25, 0.25, 1}, 0.5, 1));
  return solid;
}

}  // namespace brep::test
