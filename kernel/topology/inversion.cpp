// From a solid to the Euler operators that build it. A bridge to each ring makes every face a disc. The edges are then
// put in face by face, breadth first, so that what is built stays connected and looks like a part of the solid. An
// edge to a new vertex is a make_edge_vertex, one within a loop a make_edge_face, and one between two loops makes a
// hole. Last, the bridges are killed. Taking the edges out in reverse order shows at which corners each goes in.
//
// The result depends only on the order of the indices, which replay() restores, so a second inversion is the same.
#include <brep/topology/adjacency.hpp>
#include <brep/topology/euler.hpp>
#include <brep/topology/script.hpp>
#include <ranges>

namespace brep::detail {
namespace {

/// The solid's half-edges by rank, followed by those of the bridges. A corner is a half-edge, or a vertex with the
/// lone bit.
struct BridgedMap {
  struct Half {
    Index next, prev, origin, face;
  };

  explicit BridgedMap(const Solid& solid) {
    const Ranks<Vertex> vertex_rank(solid);
    const Ranks<HalfEdge> half_rank(solid);
    const Ranks<Face> face_rank(solid);
    for (const Vertex vertex : vertices(solid)) points.push_back(solid.point(vertex));
    for (const HalfEdge half : half_edges(solid)) {
      halves.push_back({half_rank[solid.next(half)], half_rank[solid.prev(half)], vertex_rank[solid.origin(half)],
                        face_rank[solid.face(half)]});
    }
    first_bridge = half_rank.count();
    anchors.assign(face_rank.count(), no_index);
    std::vector<bool> joined(solid.index_bound<Loop>());
    const auto join = [&](Loop loop, Index corner) {
      if (!joined[loop.index()]) join_to_anchor(face_rank[solid.face(loop)], corner);
      joined[loop.index()] = true;
    };
    for (const HalfEdge half : half_edges(solid)) join(solid.loop(half), half_rank[half]);
    for (const Vertex vertex : vertices(solid)) {
      if (!solid.half_edge(vertex)) join(solid.loop(solid.corner(vertex)), vertex_rank[vertex] | lone_bit);
    }
  }

  Index vertex_at(Index corner) const { return is_lone(corner) ? corner ^ lone_bit : halves[corner].origin; }

  void link(Index before, Index after) {
    halves[before].next = after;
    halves[after].prev = before;
  }

  void join_to_anchor(Index face, Index corner) {
    Index& anchor = anchors[face];
    if (anchor == no_index) {
      anchor = corner;
      return;
    }
    const auto bridge = static_cast<Index>(halves.size());
    halves.push_back({bridge + 1, bridge + 1, vertex_at(anchor), face});
    halves.push_back({bridge, bridge, vertex_at(corner), face});
    for (const auto& [at, leaving] : {std::pair(anchor, bridge), std::pair(corner, bridge + 1)}) {
      if (is_lone(at)) continue;
      link(halves[at].prev, leaving);
      link(leaving ^ 1U, at);
    }
    if (is_lone(anchor)) anchor = bridge;
  }

  /// Takes one end of an edge off its vertex, and gives the corner that it was in.
  Index detach(Index leaving) {
    const Index after = halves[leaving ^ 1U].next;
    if (after == leaving) return halves[leaving].origin | lone_bit;
    link(halves[leaving].prev, after);
    link(leaving ^ 1U, leaving);
    return after;
  }

  std::vector<Vec3> points;
  std::vector<Half> halves;
  std::vector<Index> anchors;  // A corner of each face.
  Index first_bridge = 0;
};

/// A half-edge with the corners that it joins, or the first corner of a shell if `half` is no_index.
struct Insertion {
  Index half = no_index;
  Index from = no_index;
  Index to = no_index;
};

std::vector<Insertion> growth_order(const BridgedMap& map) {
  std::vector<Insertion> order;
  std::vector<bool> face_queued(map.anchors.size());
  std::vector<bool> edge_listed(map.halves.size() / 2);
  for (Index seed = 0; seed < map.anchors.size(); ++seed) {
    if (face_queued[seed]) continue;
    face_queued[seed] = true;
    order.push_back({.from = map.vertex_at(map.anchors[seed]) | lone_bit});
    std::vector<Index> entries{map.anchors[seed]};
    for (std::size_t done = 0; done < entries.size() && !is_lone(entries[done]); ++done) {
      Index half = entries[done];
      do {
        if (!edge_listed[half / 2]) order.push_back({half});
        edge_listed[half / 2] = true;
        const Index across = map.halves[half ^ 1U].face;
        if (!face_queued[across]) entries.push_back(half ^ 1U);
        face_queued[across] = true;
        half = map.halves[half].next;
      } while (half != entries[done]);
    }
  }
  return order;
}

void find_corners(BridgedMap& map, std::vector<Insertion>& order) {
  for (Insertion& insertion : order | std::views::reverse) {
    Index& half = insertion.half;
    if (half == no_index) continue;
    // A closed edge within one corner must be given by the half that is a loop on its own.
    if (map.halves[half ^ 1U].next == (half ^ 1U)) half ^= 1U;
    insertion.to = map.detach(half ^ 1U);
    insertion.from = map.detach(half);
    if (insertion.to == half) insertion.to = insertion.from;
  }
}

ScriptHalfEdge script_half_edge(Index half) { return {half / 2, half % 2 == 0 ? Sense::forward : Sense::reversed}; }

ScriptCorner script_corner(Index corner) {
  return is_lone(corner) ? ScriptCorner{.vertex = corner ^ lone_bit} : ScriptCorner{script_half_edge(corner)};
}

/// Builds a scratch solid while it writes the steps down, since only that tells which corners share a loop.
class StepWriter {
 public:
  explicit StepWriter(const BridgedMap& map) : map_(map), halves_(map.halves.size()), vertices_(map.points.size()) {}

  std::vector<EulerStep> write(const std::vector<Insertion>& order) && {
    steps_.reserve(order.size());
    for (const Insertion& insertion : order) {
      if (insertion.half == no_index) {
        start_shell(map_.vertex_at(insertion.from));
      } else if (!vertices_[map_.vertex_at(insertion.to)]) {
        grow(insertion);
      } else {
        close(insertion);
      }
    }
    name_faces();
    for (Index bridge = map_.first_bridge; bridge < map_.halves.size(); bridge += 2) {
      steps_.push_back({.which = EulerOperator::kill_edge_make_ring, .edge = script_half_edge(bridge)});
    }
    return std::move(steps_);
  }

 private:
  Corner corner(Index at) const { return is_lone(at) ? scratch_.corner(vertices_[at ^ lone_bit]) : halves_[at]; }

  void note(Index half, HalfEdge made) {
    halves_[half] = made;
    halves_[half ^ 1U] = scratch_.twin(made);
  }

  /// Until name_faces(), a face's id is its place in the order of making.
  ScriptId note(Face made) {
    face_ids_.resize(scratch_.index_bound<Face>());
    return face_ids_[made.index()] = faces_made_++;
  }

  void start_shell(Index vertex) {
    const MadeSolid made = make_vertex_face_solid(scratch_, map_.points[vertex]);
    vertices_[vertex] = made.vertex;
    steps_.push_back({.vertex = vertex, .face = note(made.face), .point = map_.points[vertex]});
  }

  void grow(const Insertion& edge) {
    const Index vertex = map_.vertex_at(edge.to);
    const MadeEdgeVertex made = make_edge_vertex(scratch_, corner(edge.from), map_.points[vertex]);
    vertices_[vertex] = made.vertex;
    note(edge.half, made.out);
    steps_.push_back({.which = EulerOperator::make_edge_vertex,
                      .from = script_corner(edge.from),
                      .edge = script_half_edge(edge.half),
                      .vertex = vertex,
                      .point = map_.points[vertex]});
  }

  /// Both operators take time in proportion to the half-edges from `to` on, so those should be the fewer.
  bool is_cheaper_reversed(const Insertion& edge) const {
    if (edge.from == edge.to) return false;
    const HalfEdge from = halves_[edge.from];
    const HalfEdge to = halves_[edge.to];
    for (HalfEdge a = scratch_.next(to), b = scratch_.next(from);; a = scratch_.next(a), b = scratch_.next(b)) {
      if (a == from || a == to) return false;
      if (b == from || b == to) return true;
    }
  }

  void close(Insertion edge) {
    if (is_cheaper_reversed(edge)) edge = {edge.half ^ 1U, edge.to, edge.from};
    const Corner from = corner(edge.from);
    const Corner to = corner(edge.to);
    EulerStep step{.from = script_corner(edge.from), .to = script_corner(edge.to), .edge = script_half_edge(edge.half)};
    const Face face = scratch_.face(scratch_.loop(from));
    const Face other = scratch_.face(scratch_.loop(to));
    if (face == other) {
      const MadeEdgeFace made = make_edge_face(scratch_, from, to);
      note(edge.half, made.inner);
      step.which = EulerOperator::make_edge_face;
      step.face = note(made.face);
    } else {
      steps_.push_back({.which = EulerOperator::kill_face_make_ring_hole,
                        .face = face_ids_[face.index()],
                        .inner_face = face_ids_[other.index()]});
      kill_face_make_ring_hole(scratch_, face, other);
      note(edge.half, scratch_.half_edge(make_edge_kill_ring(scratch_, from, to)));
      step.which = EulerOperator::make_edge_kill_ring;
    }
    steps_.push_back(std::move(step));
  }

  /// Faces that last get their ranks in the solid, and those that were killed get the numbers after them.
  void name_faces() {
    std::vector<ScriptId> names(faces_made_, no_script_id);
    ScriptId count = 0;
    for (const Index anchor : map_.anchors) {
      names[face_ids_[scratch_.face(scratch_.loop(corner(anchor))).index()]] = count++;
    }
    for (ScriptId& name : names) name = name == no_script_id ? count++ : name;
    for (EulerStep& step : steps_) {
      if (step.face != no_script_id) step.face = names[step.face];
      if (step.inner_face != no_script_id) step.inner_face = names[step.inner_face];
    }
  }

  const BridgedMap& map_;
  Solid scratch_;
  std::vector<HalfEdge> halves_;
  std::vector<Vertex> vertices_;
  std::vector<ScriptId> face_ids_;
  ScriptId faces_made_ = 0;
  std::vector<EulerStep> steps_;
};

void add_details(const Solid& solid, EulerScript& script) {
  const Store& store = Access::store(solid);
  script.tolerance = solid.tolerance();
  for (ScriptId id = 0; const Vertex vertex : vertices(solid)) {
    const double tolerance = store.vertex_tolerances[vertex.index()];
    if (tolerance != 0) script.vertices.push_back({id, tolerance});
    ++id;
  }
  for (ScriptId id = 0; const Edge edge : edges(solid)) {
    const double tolerance = store.edge_tolerances[edge.index()];
    if (solid.geometry(edge).curve || solid.name(edge) || tolerance != 0) {
      script.edges.push_back({id, solid.geometry(edge), solid.name(edge), tolerance});
    }
    ++id;
  }
  for (ScriptId id = 0; const Face face : faces(solid)) {
    if (solid.geometry(face).surface || solid.name(face)) {
      script.faces.push_back({id, solid.geometry(face), solid.name(face)});
    }
    ++id;
  }
}

}  // namespace
}  // namespace brep::detail

brep::EulerScript brep::to_script(const Solid& solid) {
  detail::BridgedMap map(solid);
  std::vector<detail::Insertion> order = detail::growth_order(map);
  detail::find_corners(map, order);
  EulerScript script{.steps = detail::StepWriter(map).write(order)};
  detail::add_details(solid, script);
  return script;
}
