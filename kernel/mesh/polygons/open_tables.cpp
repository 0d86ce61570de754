// The half-edge table of a polygon mesh. That of an open one has a half-edge for each side of a face, in their order.
#include <brep/mesh/tables.hpp>

#include "core/message.hpp"
#include "mesh/polygons/facets.hpp"
#include "mesh/polygons/winding.hpp"

namespace brep::detail {
namespace {

void require_linkable(const IndexedMesh& mesh, const FaceSides& sides) {
  for (MeshIndex face = 0; face < mesh.faces.size(); ++face) {
    if (mesh.faces[face].size() < 3)
      fail(ErrorCode::degenerate, "face ", face, " of the mesh has under three vertices");
  }
  for (MeshIndex side = 0; side < sides.size(); ++side) {
    const Vec3& point = mesh.points[sides.from(side)];
    if (sides.edge(side) == no_mesh_index) {
      fail_at(ErrorCode::degenerate, point, "face ", sides.face(side), " of the mesh has vertex ", sides.from(side),
              " twice in a row, at ", point);
    }
    if (sides.of_edge(sides.edge(side)).size() > 2) {
      fail_at(ErrorCode::not_manifold, point, "the edge from vertex ", sides.from(side), " to vertex ", sides.to(side),
              " at ", point, " has more than two faces");
    }
  }
}

IndexedMesh wound_alike(IndexedMesh mesh) {
  const FaceSides sides(mesh);
  require_linkable(mesh, sides);
  const std::vector<bool> reversed = consistent_winding(mesh, sides);
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    if (reversed[face]) std::reverse(mesh.faces[face].begin() + 1, mesh.faces[face].end());
  }
  return mesh;
}

HalfEdgeTable open_table(const IndexedMesh& mesh) {
  const FaceSides sides(mesh);
  HalfEdgeTable table{.half_edges = std::vector<HalfEdgeTable::HalfEdgeRow>(sides.size())};
  for (const Vec3& point : mesh.points) table.vertices.push_back({.data = {point}});
  for (MeshIndex face = 0; face < mesh.faces.size(); ++face) {
    table.loops.push_back({sides.first_of(face)});
    table.faces.push_back({{face}});
  }
  for (MeshIndex side = 0; side < sides.size(); ++side) {
    HalfEdgeTable::HalfEdgeRow& row = table.half_edges[side];
    row.origin = sides.from(side);
    row.twin = sides.of_edge(sides.edge(side)).size() == 2 ? sides.mate(side) : no_mesh_index;
    row.next = sides.next(side);
    row.loop = row.face = sides.face(side);
    row.edge = row.twin < side ? table.half_edges[row.twin].edge : static_cast<MeshIndex>(table.edges.size());
    if (row.twin > side) table.edges.push_back({side});
    table.half_edges[row.next].prev = side;
  }
  return table;
}

}  // namespace
}  // namespace brep::detail

namespace brep {

HalfEdgeTable to_half_edge_table(const IndexedMesh& mesh) {
  if (!detail::is_open(mesh)) return to_half_edge_table(to_solid(mesh).solid);
  return to_half_edge_table(detail::open_table(detail::wound_alike(mesh)));
}

HalfEdgeTable to_half_edge_table(const PolygonList& mesh) { return to_half_edge_table(to_indexed_mesh(mesh)); }

HalfEdgeTable to_half_edge_table(const EdgeList& mesh) { return to_half_edge_table(to_indexed_mesh(mesh)); }

}  // namespace brep
