#include <brep/topology/adjacency.hpp>

#include "topology/assemble.hpp"
#include "topology/editor.hpp"
#include "topology/provenance.hpp"

namespace brep::detail {
namespace {

template <class Value>
void put_value(Column<Value>& column, Index place, Value value) {
  if (value == Column<Value>::unset) return;
  if (place >= column.values.size()) column.values.resize(std::size_t{place} + 1);
  column.values[place] = std::move(value);
}

template <class Item>
Index count_of(const std::vector<Item>& items) {
  return static_cast<Index>(items.size());
}

/// Spreads handles that are in the order of `originals` out to those indices.
template <class H, class Originals>
void spread(std::vector<H>& handles, const Originals& originals, Index bound) {
  std::vector<H> by_index(bound);
  auto next = handles.begin();
  for (const H original : originals) by_index[original.index()] = *next++;
  handles = std::move(by_index);
}

}  // namespace

VertexPart Assembly::add_vertex(const Vec3& point, double tolerance) {
  put_value(values_.vertex_tolerances, count_of(points_), tolerance);
  points_.push_back(point);
  return VertexPart::added(count_of(points_) - 1);
}

EdgePart Assembly::add_edge(VertexPart start, VertexPart end, EdgeGeometry geometry, Name name, double tolerance) {
  const Index place = count_of(edges_);
  put_value(values_.edge_geometry, place, std::move(geometry));
  put_value(values_.edge_names, place, std::move(name));
  put_value(values_.edge_tolerances, place, tolerance);
  edges_.push_back({start, end});
  return EdgePart::added(place);
}

FacePart Assembly::add_face(FaceGeometry geometry, Name name) {
  if (geometry.surface) put_value(values_.face_geometry, face_count_, std::move(geometry));
  put_value(values_.face_names, face_count_, std::move(name));
  return FacePart::added(face_count_++);
}

void Assembly::add_loop(FacePart face, std::span<const EdgeUse> uses) {
  loops_.push_back({.face = face, .first_use = count_of(uses_), .use_count = static_cast<Index>(uses.size())});
  uses_.insert(uses_.end(), uses.begin(), uses.end());
}

void Assembly::add_loop(FacePart face, VertexPart lone_vertex) {
  loops_.push_back({.face = face, .lone_vertex = lone_vertex});
}

void Assembly::inherit(VertexPart part, const Solid& source, Vertex like) {
  const Store& store = Access::store(source);
  if (!part.is_new()) return;
  put_value(values_.vertex_attributes, part.place(), store.vertex_attributes[Access::checked(store, like)]);
}

void Assembly::inherit(EdgePart part, const Solid& source, Edge like) {
  const Store& store = Access::store(source);
  if (!part.is_new()) return;
  put_value(values_.edge_attributes, part.place(), store.edge_attributes[Access::checked(store, like)]);
}

void Assembly::inherit(FacePart part, const Solid& source, Face like) {
  const Store& store = Access::store(source);
  if (!part.is_new()) return;
  put_value(values_.face_attributes, part.place(), store.face_attributes[Access::checked(store, like)]);
}

Assembled append(Solid& solid, const Solid& other) {
  const Store& source = Access::store(other);
  Assembly assembly;
  std::vector<VertexPart> vertex_parts(other.index_bound<Vertex>());
  for (const Vertex vertex : vertices(other)) {
    vertex_parts[vertex.index()] = assembly.add_vertex(other.point(vertex), source.vertex_tolerances[vertex.index()]);
    assembly.inherit(vertex_parts[vertex.index()], other, vertex);
  }
  std::vector<EdgePart> edge_parts(other.index_bound<Edge>());
  for (const Edge edge : edges(other)) {
    edge_parts[edge.index()] =
        assembly.add_edge(vertex_parts[other.start(edge).index()], vertex_parts[other.end(edge).index()],
                          other.geometry(edge), other.name(edge), source.edge_tolerances[edge.index()]);
    assembly.inherit(edge_parts[edge.index()], other, edge);
  }
  std::vector<Loop> loop_order;
  std::vector<EdgeUse> uses;
  for (const Face face : faces(other)) {
    const FacePart part = assembly.add_face(other.geometry(face), other.name(face));
    assembly.inherit(part, other, face);
    for (const Loop loop : loops(other, face)) {
      loop_order.push_back(loop);
      uses.clear();
      for (const HalfEdge half : half_edges(other, loop)) {
        uses.push_back({edge_parts[half.index() / 2], other.direction(half)});
      }
      if (uses.empty()) {
        assembly.add_loop(part, vertex_parts[other.lone_vertex(loop).index()]);
      } else {
        assembly.add_loop(part, uses);
      }
    }
  }

  // `other` may be `solid` itself, so list its entities before they grow.
  const std::vector<Vertex> vertex_order(vertices(other).begin(), vertices(other).end());
  const std::vector<Edge> edge_order(edges(other).begin(), edges(other).end());
  const std::vector<Face> face_order(faces(other).begin(), faces(other).end());
  Transaction transaction(solid);
  raise_deviation(solid, deviation_of(other));
  solid.set_tolerance({std::max(solid.tolerance().linear, other.tolerance().linear),
                       std::max(solid.tolerance().angular, other.tolerance().angular)});
  Assembled added = assemble(solid, assembly);
  spread(added.vertices, vertex_order, other.index_bound<Vertex>());
  spread(added.edges, edge_order, other.index_bound<Edge>());
  spread(added.loops, loop_order, other.index_bound<Loop>());
  spread(added.faces, face_order, other.index_bound<Face>());
  transaction.commit();
  return added;
}

void reverse_loops(Solid& solid) {
  const Store& store = Access::store(solid);
  Editor editor(solid);
  editor.remember(no_index);
  for (const Edge edge : edges(solid)) {
    const Index half = 2 * edge.index();
    const HalfEdgeRecord left = store.halves[half];
    const HalfEdgeRecord right = store.halves[half + 1];
    editor.half(half) = {right.prev ^ 1U, right.next ^ 1U, left.origin, right.loop};
    editor.half(half + 1) = {left.prev ^ 1U, left.next ^ 1U, right.origin, left.loop};
  }
  for (const Loop loop : loops(solid)) {
    if (!is_lone(store.loops[loop.index()].first)) editor.loop(loop.index()).first ^= 1U;
  }
  editor.finish();
}

void turn_inside_out(Solid& solid) {
  reverse_loops(solid);
  for (const Face face : faces(solid)) {
    const FaceGeometry& geometry = solid.geometry(face);
    solid.set_geometry(face, {geometry.surface, opposite(geometry.sense)});
  }
}

void reserve(Solid& solid, std::size_t vertices, std::size_t edges, std::size_t loops, std::size_t faces) {
  const Store& store = Access::store(solid);
  Editor editor(solid);
  editor.open(&Store::edge_geometry, store.edges);
  editor.open(&Store::edge_names, store.edges);
  editor.open(&Store::face_geometry, store.faces);
  editor.open(&Store::face_names, store.faces);
  // An operator asks for room for one entity, whether it will reuse a free slot or not.
  editor.make_room({.vertices = vertices + 1, .edges = edges + 1, .loops = loops + 1, .faces = faces + 1});
  editor.finish();
}

}  // namespace brep::detail
