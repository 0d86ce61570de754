#pragma once

#include <brep/mesh/convert.hpp>
#include <concepts>

// A solid or an open mesh as plain tables. Rows are in the order of the solid's indices, without gaps, and refer to
// each other by position. The winged-edge and half-edge tables lose nothing but user attributes. Later releases may add
// members.
namespace brep {

/// Vertices and edges without faces, from which no solid can be had again.
struct Wireframe {
  struct Wire {
    MeshIndex start = 0;
    MeshIndex end = 0;
    EdgeGeometry geometry;
  };

  std::vector<Vec3> points;
  std::vector<Wire> edges;
};

/// What both tables hold beside their links. A tolerance of 0 is the solid's.
struct VertexData {
  Vec3 point{0, 0, 0};
  double tolerance = 0;
};

struct EdgeData {
  EdgeGeometry geometry;
  Name name;
  double tolerance = 0;
};

struct FaceRow {
  std::vector<MeshIndex> loops;
  FaceGeometry geometry;
  Name name;
};

/// Baumgart's table. winged.hpp has the picture. An edge on the border of an open mesh has its face on the left, and
/// no_mesh_index for the right face and in the two right wings.
struct WingedEdgeTable {
  struct Wing {
    MeshIndex edge = no_mesh_index;
    Sense direction = Sense::forward;

    friend bool operator==(const Wing&, const Wing&) = default;
  };
  struct VertexRow {
    MeshIndex edge = no_mesh_index;  ///< None at a lone vertex.
    VertexData data;
  };
  struct EdgeRow {
    MeshIndex start = 0, end = 0;
    MeshIndex left = 0, right = 0;
    Wing left_prev, left_next, right_prev, right_next;
    EdgeData data;
  };
  /// One of the two is given.
  struct LoopRow {
    Wing first;
    MeshIndex lone_vertex = no_mesh_index;
  };

  std::vector<VertexRow> vertices;
  std::vector<EdgeRow> edges;
  std::vector<LoopRow> loops;
  std::vector<FaceRow> faces;
  Tolerance tolerance;
};

/// A half-edge on the border of an open mesh has no_mesh_index as its twin.
struct HalfEdgeTable {
  struct VertexRow {
    MeshIndex half_edge = no_mesh_index;  ///< One that leaves it, along the border if any does; none at a lone vertex.
    VertexData data;
  };
  struct HalfEdgeRow {
    MeshIndex origin = 0, twin = 0, next = 0, prev = 0, loop = 0, face = 0, edge = 0;
  };
  struct EdgeRow {
    MeshIndex half_edge = 0;  ///< The one that runs with it.
    EdgeData data;
  };
  /// One of the two is given.
  struct LoopRow {
    MeshIndex first = no_mesh_index;
    MeshIndex lone_vertex = no_mesh_index;
  };

  std::vector<VertexRow> vertices;
  std::vector<HalfEdgeRow> half_edges;
  std::vector<EdgeRow> edges;
  std::vector<LoopRow> loops;
  std::vector<FaceRow> faces;
  Tolerance tolerance;
};

Wireframe to_wireframe(const Solid& solid);
WingedEdgeTable to_winged_edge_table(const Solid& solid);
HalfEdgeTable to_half_edge_table(const Solid& solid);

/// Each throws Error{out_of_range} for a position that names no row, Error{not_manifold} for links that contradict
/// each other or do not close, and Error{invalid_argument} for geometry that Solid's setters refuse.
Solid to_solid(const WingedEdgeTable& table);
Solid to_solid(const HalfEdgeTable& table);

/// A mesh that is closed, or that welding closes, goes by way of to_solid() and is repaired; call that yourself to
/// learn how. An open one keeps the numbers of its vertices and faces, and faces are reversed to agree with the first
/// one that they are joined to. Throws as to_solid() does, and Error{degenerate} for a face of an open mesh that has
/// under three vertices, or one twice in a row.
HalfEdgeTable to_half_edge_table(const IndexedMesh& mesh);
HalfEdgeTable to_half_edge_table(const PolygonList& mesh);
HalfEdgeTable to_half_edge_table(const EdgeList& mesh);

/// A closed table goes by way of a solid, and throws as those steps do. An open one keeps its numbers of vertices,
/// edges and faces, and has the same checks of its links.
HalfEdgeTable to_half_edge_table(const WingedEdgeTable& table);
HalfEdgeTable to_half_edge_table(const HalfEdgeTable& table);
IndexedMesh to_indexed_mesh(const HalfEdgeTable& table, const FacetOptions& options = {});
IndexedMesh to_indexed_mesh(const WingedEdgeTable& table, const FacetOptions& options = {});

// All other conversions are made of those.

namespace detail {

template <class Form>
concept LinkTable = std::same_as<Form, WingedEdgeTable> || std::same_as<Form, HalfEdgeTable>;

template <class Form>
concept Representation = LinkTable<Form> || std::same_as<Form, PolygonList> || std::same_as<Form, IndexedMesh> ||
                         std::same_as<Form, EdgeList>;

/// Without checks.
WingedEdgeTable wings_of(HalfEdgeTable halves);

}  // namespace detail

template <detail::Representation Form>
WingedEdgeTable to_winged_edge_table(const Form& form) {
  return detail::wings_of(to_half_edge_table(form));
}
template <detail::LinkTable Table>
PolygonList to_polygon_list(const Table& table, const FacetOptions& options = {}) {
  return to_polygon_list(to_indexed_mesh(table, options));
}
template <detail::LinkTable Table>
EdgeList to_edge_list(const Table& table, const FacetOptions& options = {}) {
  return to_edge_list(to_indexed_mesh(table, options));
}

}  // namespace brep
