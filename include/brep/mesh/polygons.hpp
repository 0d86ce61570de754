#pragma once

#include <array>
#include <brep/core/vector.hpp>
#include <cstdint>
#include <vector>

// The three classic forms of a polygon mesh. They may be open, and need not be manifold. Each function throws
// Error{out_of_range} for an index that names nothing, and Error{invalid_argument} for a point that is not finite.
namespace brep {

using MeshIndex = std::uint32_t;
inline constexpr MeshIndex no_mesh_index = ~MeshIndex{0};

/// An edge without a direction, by its vertices: the lower one first.
using VertexPair = std::array<MeshIndex, 2>;

/// Explicit polygons, with coordinates repeated. Equal points are one vertex, numbered in order of appearance.
struct PolygonList {
  std::vector<std::vector<Vec3>> faces;
};

/// A vertex list, and faces that list vertices.
struct IndexedMesh {
  std::vector<Vec3> points;
  std::vector<std::vector<MeshIndex>> faces;
};

/// A vertex list, edges that know their vertices and faces, and faces that list edges.
struct EdgeList {
  struct Record {
    MeshIndex start = 0;
    MeshIndex end = 0;
    /// The second is no_mesh_index at a boundary. link_faces() fills these in.
    std::array<MeshIndex, 2> faces{no_mesh_index, no_mesh_index};
  };

  std::vector<Vec3> points;
  std::vector<Record> edges;
  /// In any order and direction. If they are in order around the face, that order is its winding.
  std::vector<std::vector<MeshIndex>> faces;
};

/// Tells each edge which faces list it. Throws Error{not_manifold} if more than two do.
void link_faces(EdgeList& mesh);

/// Conversions among the forms keep the order of faces. Those from an edge list throw Error{open_contour} for a face
/// whose edges are not one cycle, and those to one throw as link_faces() does.
PolygonList to_polygon_list(const IndexedMesh& mesh);
PolygonList to_polygon_list(const EdgeList& mesh);
IndexedMesh to_indexed_mesh(const PolygonList& mesh);
IndexedMesh to_indexed_mesh(const EdgeList& mesh);
EdgeList to_edge_list(const PolygonList& mesh);
EdgeList to_edge_list(const IndexedMesh& mesh);

// Adjacency, as each form can answer it without further tables. Answers are sorted and have no repeats, except that a
// face's edges are in its own order. An edge list knows edges by index; the other forms know them by their vertices.

/// The edges and the faces that meet a vertex.
std::vector<VertexPair> edges_at_vertex(const PolygonList& mesh, MeshIndex vertex);
std::vector<VertexPair> edges_at_vertex(const IndexedMesh& mesh, MeshIndex vertex);
std::vector<MeshIndex> edges_at_vertex(const EdgeList& mesh, MeshIndex vertex);
std::vector<MeshIndex> faces_at_vertex(const PolygonList& mesh, MeshIndex vertex);
std::vector<MeshIndex> faces_at_vertex(const IndexedMesh& mesh, MeshIndex vertex);
std::vector<MeshIndex> faces_at_vertex(const EdgeList& mesh, MeshIndex vertex);

/// The faces and the vertices of an edge.
std::vector<MeshIndex> faces_of_edge(const PolygonList& mesh, VertexPair edge);
std::vector<MeshIndex> faces_of_edge(const IndexedMesh& mesh, VertexPair edge);
std::vector<MeshIndex> faces_of_edge(const EdgeList& mesh, MeshIndex edge);
VertexPair vertices_of_edge(const EdgeList& mesh, MeshIndex edge);

/// The edges of a face, and the other faces that share one of them.
std::vector<VertexPair> edges_of_face(const PolygonList& mesh, MeshIndex face);
std::vector<VertexPair> edges_of_face(const IndexedMesh& mesh, MeshIndex face);
std::vector<MeshIndex> edges_of_face(const EdgeList& mesh, MeshIndex face);
std::vector<MeshIndex> faces_beside_face(const PolygonList& mesh, MeshIndex face);
std::vector<MeshIndex> faces_beside_face(const IndexedMesh& mesh, MeshIndex face);
std::vector<MeshIndex> faces_beside_face(const EdgeList& mesh, MeshIndex face);

}  // namespace brep
