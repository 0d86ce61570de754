#include <brep/mesh/tables.hpp>

#include "core/message.hpp"
#include "mesh/polygons/sides.hpp"
#include "topology/assemble.hpp"
#include "topology/ranks.hpp"

namespace brep {
namespace {

using TableWing = WingedEdgeTable::Wing;

template <class Row>
const Row& row_at(const std::vector<Row>& rows, std::string_view kind, MeshIndex index) {
  detail::require_index(kind, index, rows.size());
  return rows[index];
}

template <class... Parts>
void require_consistent(bool holds, const Parts&... parts) {
  if (!holds) detail::fail(ErrorCode::not_manifold, "the table contradicts itself: ", parts...);
}

/// Checks what follows from the links that the loops are walked by.
void check_half_edges(const HalfEdgeTable& table) {
  for (MeshIndex half = 0; half < table.half_edges.size(); ++half) {
    const HalfEdgeTable::HalfEdgeRow& row = table.half_edges[half];
    const HalfEdgeTable::HalfEdgeRow& twin = row_at(table.half_edges, "half-edge", row.twin);
    const MeshIndex forward = row_at(table.edges, "edge", row.edge).half_edge;
    require_consistent(row.twin != half && twin.twin == half, "half-edge ", half, " is not the twin of its twin");
    require_consistent(twin.edge == row.edge && (forward == half || forward == row.twin), "edge ", row.edge,
                       " does not own half-edge ", half, " and its twin");
    require_consistent(row_at(table.half_edges, "half-edge", row.next).prev == half, "edge ", row.edge,
                       " does not come before the edge after it");
  }
}

}  // namespace

Wireframe to_wireframe(const Solid& solid) {
  const detail::Ranks<Vertex> rank(solid);
  Wireframe frame;
  for (const Vertex vertex : vertices(solid)) frame.points.push_back(solid.point(vertex));
  for (const Edge edge : edges(solid)) {
    frame.edges.push_back({rank[solid.start(edge)], rank[solid.end(edge)], solid.geometry(edge)});
  }
  return frame;
}

HalfEdgeTable to_half_edge_table(const Solid& solid) {
  const detail::Store& store = detail::Access::store(solid);
  const detail::Ranks<Vertex> vertex_rank(solid);
  const detail::Ranks<HalfEdge> rank(solid);
  const detail::Ranks<Face> face_rank(solid);
  HalfEdgeTable table{.half_edges = std::vector<HalfEdgeTable::HalfEdgeRow>(rank.count()),
                      .tolerance = solid.tolerance()};
  for (const Vertex vertex : vertices(solid)) {
    table.vertices.push_back(
        {rank[solid.half_edge(vertex)], {solid.point(vertex), store.vertex_tolerances[vertex.index()]}});
  }
  for (const Edge edge : edges(solid)) {
    table.edges.push_back(
        {rank[solid.half_edge(edge)], {solid.geometry(edge), solid.name(edge), store.edge_tolerances[edge.index()]}});
  }
  for (const Face face : faces(solid)) {
    FaceRow& row = table.faces.emplace_back(FaceRow{{}, solid.geometry(face), solid.name(face)});
    for (const Loop loop : loops(solid, face)) {
      row.loops.push_back(static_cast<MeshIndex>(table.loops.size()));
      table.loops.push_back({rank[solid.half_edge(loop)], vertex_rank[solid.lone_vertex(loop)]});
      for (const HalfEdge half : half_edges(solid, loop)) {
        table.half_edges[rank[half]] = {vertex_rank[solid.origin(half)],
                                        rank[solid.twin(half)],
                                        rank[solid.next(half)],
                                        rank[solid.prev(half)],
                                        row.loops.back(),
                                        face_rank[face],
                                        rank[half] / 2};
      }
    }
  }
  return table;
}

WingedEdgeTable to_winged_edge_table(const Solid& solid) {
  HalfEdgeTable halves = to_half_edge_table(solid);
  const auto wing = [](MeshIndex half) {
    return half == no_mesh_index ? TableWing() : TableWing{half / 2, half % 2 == 0 ? Sense::forward : Sense::reversed};
  };
  WingedEdgeTable table{.faces = std::move(halves.faces), .tolerance = halves.tolerance};
  for (const auto& vertex : halves.vertices) table.vertices.push_back({wing(vertex.half_edge).edge, vertex.data});
  for (const auto& edge : halves.edges) {
    const HalfEdgeTable::HalfEdgeRow& left = halves.half_edges[edge.half_edge];
    const HalfEdgeTable::HalfEdgeRow& right = halves.half_edges[left.twin];
    table.edges.push_back({left.origin, right.origin, left.face, right.face, wing(left.prev), wing(left.next),
                           wing(right.prev), wing(right.next), edge.data});
  }
  for (const auto& loop : halves.loops) table.loops.push_back({wing(loop.first), loop.lone_vertex});
  return table;
}

Solid to_solid(const HalfEdgeTable& table) {
  check_half_edges(table);
  detail::Assembly assembly;
  const auto vertex = [&](MeshIndex index) {
    detail::require_index("vertex", index, table.vertices.size());
    return detail::VertexPart::added(index);
  };
  for (const auto& row : table.vertices) assembly.add_vertex(row.data.point, row.data.tolerance);
  for (const auto& [forward, data] : table.edges) {
    const HalfEdgeTable::HalfEdgeRow& half = row_at(table.half_edges, "half-edge", forward);
    assembly.add_edge(vertex(half.origin), vertex(table.half_edges[half.twin].origin), data.geometry, data.name,
                      data.tolerance);
  }
  std::size_t walked = 0;
  for (MeshIndex face = 0; face < table.faces.size(); ++face) {
    const detail::FacePart part = assembly.add_face(table.faces[face].geometry, table.faces[face].name);
    for (const MeshIndex loop : table.faces[face].loops) {
      const auto [first, lone_vertex] = row_at(table.loops, "loop", loop);
      std::vector<detail::EdgeUse> uses;
      for (MeshIndex half = first; half != no_mesh_index && (half != first || uses.empty());) {
        const HalfEdgeTable::HalfEdgeRow& row = row_at(table.half_edges, "half-edge", half);
        require_consistent(row.face == face && (row.loop == loop || row.loop == no_mesh_index), "loop ", loop,
                           " of face ", face, " passes a side of edge ", row.edge, " that belongs to another");
        const bool along = table.edges[row.edge].half_edge == half;
        uses.push_back({detail::EdgePart::added(row.edge), along ? Sense::forward : Sense::reversed});
        half = row.next;
      }
      if (uses.empty()) assembly.add_loop(part, vertex(lone_vertex));
      if (!uses.empty()) assembly.add_loop(part, uses);
      walked += uses.size();
    }
  }
  require_consistent(walked == table.half_edges.size(), "its loops pass ", walked, " sides of ", table.edges.size(),
                     " edges");
  Solid solid;
  solid.set_tolerance(table.tolerance);
  detail::assemble(solid, assembly);
  return solid;
}

Solid to_solid(const WingedEdgeTable& table) {
  const auto half = [&](TableWing wing) {
    detail::require_index("edge", wing.edge, table.edges.size());
    return 2 * wing.edge + (wing.direction == Sense::forward ? 0 : 1);
  };
  HalfEdgeTable halves{.faces = table.faces, .tolerance = table.tolerance};
  for (const auto& vertex : table.vertices) halves.vertices.push_back({.data = vertex.data});
  for (MeshIndex edge = 0; const WingedEdgeTable::EdgeRow& row : table.edges) {
    halves.edges.push_back({2 * edge, row.data});
    halves.half_edges.push_back(
        {row.start, 2 * edge + 1, half(row.left_next), half(row.left_prev), no_mesh_index, row.left, edge});
    halves.half_edges.push_back(
        {row.end, 2 * edge, half(row.right_next), half(row.right_prev), no_mesh_index, row.right, edge});
    ++edge;
  }
  for (const auto& [first, lone_vertex] : table.loops) {
    halves.loops.push_back({first.edge == no_mesh_index ? no_mesh_index : half(first), lone_vertex});
  }
  return to_solid(halves);
}

}  // namespace brep
