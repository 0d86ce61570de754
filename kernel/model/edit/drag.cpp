#include <algorithm>
#include <brep/model/drag.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>
#include <brep/topology/undo.hpp>
#include <set>

#include "core/arguments.hpp"
#include "mesh/polygons/facets.hpp"

namespace brep::detail {
namespace {

/// Gives the face the plane of its vertices. False if they have none.
bool refit_plane(Solid& solid, Face face, WarpedFaces warped) {
  const PolygonShape shape = polygon_of(solid, face);
  const auto refuse = [&](const auto&... cause) {
    throw Error(ErrorCode::degenerate, message("face ", face, " near ", shape.centre, cause...), shape.centre, {face});
  };
  if (shape.width <= solid.tolerance().linear) refuse(" would have no area");
  const Frame plane(shape.centre, shape.area);
  const bool flat = std::ranges::all_of(vertices(solid, face), [&](Vertex vertex) {
    return std::abs(plane.local(solid.point(vertex)).z()) <= solid.tolerance(vertex);
  });
  if (flat) solid.set_geometry(face, {Plane{plane}});
  if (!flat && warped == WarpedFaces::refuse) refuse(" would warp by ", shape.warp, "; ask for WarpedFaces::split");
  return flat;
}

std::vector<Face> move_and_refit(Solid& solid, const std::set<Vertex>& moved, const Vec3& by,
                                 const DragOptions& options) {
  std::set<Face> touched;
  for (const Vertex vertex : moved) touched.insert(faces(solid, vertex).begin(), faces(solid, vertex).end());
  for (const Face face : touched) {
    if (is_polygon(solid, face)) continue;
    const Vec3 point = solid.point(vertices(solid, face).front());
    throw Error(ErrorCode::precondition,
                message("face ", face, " at ", point, " is no flat polygon, so it cannot follow"), point, {face});
  }
  for (const Vertex vertex : moved) {
    solid.set_point(vertex, solid.point(vertex) + by);
    for (const Edge edge : edges(solid, vertex)) solid.set_geometry(edge, {});
  }
  std::vector<Face> warped;
  for (const Face face : touched) {
    if (!refit_plane(solid, face, options.warped)) warped.push_back(face);
  }
  std::vector<Face> triangles = split_into_triangles(solid, warped);
  for (const Face triangle : triangles) refit_plane(solid, triangle, WarpedFaces::refuse);
  return triangles;
}

template <class Vertices>
std::vector<Face> drag_vertices(Solid& solid, const Vertices& moved, const Vec3& by, const DragOptions& options) {
  require_finite("drag", "the vector", by);
  Transaction transaction(solid);
  try {
    std::vector<Face> triangles = move_and_refit(solid, {moved.begin(), moved.end()}, by, options);
    require_valid(solid);
    transaction.commit();
    return triangles;
  } catch (const Error& error) {
    throw Error(error.code(), message("drag: ", error.what()), error.point(), error.entities());
  }
}

}  // namespace
}  // namespace brep::detail

namespace brep {

std::vector<Face> drag(Solid& solid, Vertex vertex, const Vec3& by, const DragOptions& options) {
  return detail::drag_vertices(solid, std::array{vertex}, by, options);
}

std::vector<Face> drag(Solid& solid, Edge edge, const Vec3& by, const DragOptions& options) {
  return detail::drag_vertices(solid, vertices(solid, edge), by, options);
}

std::vector<Face> drag(Solid& solid, Face face, const Vec3& by, const DragOptions& options) {
  return detail::drag_vertices(solid, vertices(solid, face), by, options);
}

}  // namespace brep
