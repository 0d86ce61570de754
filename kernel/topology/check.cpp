#include "topology/check.hpp"

#include <brep/topology/adjacency.hpp>

#include "core/disjoint_sets.hpp"
#include "core/message.hpp"

namespace brep::detail {
namespace {

/// Each stage may follow the links that the stages before it have found sound.
class LinkChecker {
 public:
  explicit LinkChecker(const Solid& solid) : solid_(solid), store_(Access::store(solid)) {}

  std::vector<Error> run() {
    for (const auto stage : {&LinkChecker::check_targets, &LinkChecker::check_neighbours, &LinkChecker::check_cycles,
                             &LinkChecker::check_counts}) {
      if (problems_.empty()) (this->*stage)();
    }
    return std::move(problems_);
  }

 private:
  void expect(bool holds, EntityId id, const char* complaint) {
    if (!holds)
      problems_.emplace_back(ErrorCode::invalid_solid, message(id, ' ', complaint), point_of(id), std::vector{id});
  }

  bool half_lives(Index half) const { return store_.edges.lives(half / 2); }

  std::optional<Vec3> point_of(EntityId id) const {
    const Index at = id.index;
    switch (id.kind) {
      case EntityKind::vertex: return store_.vertices.lives(at) ? std::optional(store_.point(at)) : std::nullopt;
      case EntityKind::edge: return point_of({EntityKind::half_edge, 2 * at});
      case EntityKind::half_edge:
        return half_lives(at) ? point_of({EntityKind::vertex, store_.halves[at].origin}) : std::nullopt;
      case EntityKind::loop: {
        if (!store_.loops.lives(at)) return std::nullopt;
        const Index first = store_.loops[at].first;
        return point_of({is_lone(first) ? EntityKind::vertex : EntityKind::half_edge, first & ~lone_bit});
      }
      case EntityKind::face:
        return store_.faces.lives(at) ? point_of({EntityKind::loop, store_.faces[at].first}) : std::nullopt;
      case EntityKind::shell: return point_of({EntityKind::face, store_.shells[at].first});
    }
    return std::nullopt;
  }

  void check_targets() {
    constexpr const char* dead = "links to an entity that does not exist";
    for (const Vertex vertex : vertices(solid_)) {
      const Index corner = store_.vertices[vertex.index()].corner;
      expect(is_lone(corner) ? store_.loops.lives(corner ^ lone_bit) : half_lives(corner), vertex, dead);
    }
    for (const HalfEdge half : half_edges(solid_)) {
      const HalfEdgeRecord& r = store_.halves[half.index()];
      expect(half_lives(r.next) && half_lives(r.prev) && store_.vertices.lives(r.origin) && store_.loops.lives(r.loop),
             half, dead);
    }
    for (const Loop loop : loops(solid_)) {
      const LoopRecord& r = store_.loops[loop.index()];
      const bool first = is_lone(r.first) ? store_.vertices.lives(r.first ^ lone_bit) : half_lives(r.first);
      expect(first && store_.faces.lives(r.face) && store_.loops.lives(r.next) && store_.loops.lives(r.prev), loop,
             dead);
    }
    for (const Face face : faces(solid_)) {
      const FaceRecord& r = store_.faces[face.index()];
      expect(store_.loops.lives(r.first) && store_.shells.lives(r.shell) && store_.faces.lives(r.next) &&
                 store_.faces.lives(r.prev),
             face, dead);
    }
    for (const Shell shell : shells(solid_))
      expect(store_.faces.lives(store_.shells[shell.index()].first), shell, dead);
  }

  // Once `prev` undoes `next` everywhere, both are permutations, so every walk comes back to its start.
  void check_neighbours() {
    for (const Vertex vertex : vertices(solid_)) {
      const Index corner = store_.vertices[vertex.index()].corner;
      expect(store_.vertex_at(corner) == vertex.index(), vertex, "links to a corner at another vertex");
    }
    for (const HalfEdge half : half_edges(solid_)) {
      const HalfEdgeRecord& next = store_.halves[store_.halves[half.index()].next];
      expect(next.prev == half.index(), half, "is not the one before its next");
      expect(next.origin == store_.halves[half.index() ^ 1U].origin, half, "does not end where its next starts");
      expect(next.loop == store_.halves[half.index()].loop, half, "is not in the loop of its next");
    }
    for (const Loop loop : loops(solid_)) {
      const LoopRecord& r = store_.loops[loop.index()];
      const bool owns = is_lone(r.first) ? store_.vertices[r.first ^ lone_bit].corner == (loop.index() | lone_bit)
                                         : store_.halves[r.first].loop == loop.index();
      expect(owns, loop, "starts in another loop");
      expect(store_.loops[r.next].prev == loop.index() && store_.loops[r.next].face == r.face, loop,
             "is not linked to the other loops of its face");
    }
    for (const Face face : faces(solid_)) {
      const FaceRecord& r = store_.faces[face.index()];
      expect(store_.loops[r.first].face == face.index(), face, "starts with a loop of another face");
      expect(store_.faces[r.next].prev == face.index() && store_.faces[r.next].shell == r.shell, face,
             "is not linked to the other faces of its shell");
    }
    for (const Shell shell : shells(solid_)) {
      const Index first = store_.shells[shell.index()].first;
      expect(store_.faces[first].shell == shell.index(), shell, "starts with a face of another shell");
    }
  }

  /// Expects every child to be met on the walk over some parent.
  template <class Child, class Parent, class Walk>
  void expect_covered(const Walk& walk, const char* complaint) {
    std::vector<char> met(solid_.index_bound<Child>());
    for (const Parent parent : all<Parent>(solid_)) {
      for (const Child child : walk(parent)) met[child.index()] = 1;
    }
    for (const Child child : all<Child>(solid_)) expect(met[child.index()] != 0, child, complaint);
  }

  void check_cycles() {
    expect_covered<HalfEdge, Vertex>([&](Vertex vertex) { return half_edges(solid_, vertex); },
                                     "is in a second fan of faces at its origin");
    expect_covered<HalfEdge, Loop>([&](Loop loop) { return half_edges(solid_, loop); },
                                   "is in a second cycle of its loop");
    expect_covered<Loop, Face>([&](Face face) { return loops(solid_, face); }, "is not among the loops of its face");
    expect_covered<Face, Shell>([&](Shell shell) { return faces(solid_, shell); },
                                "is not among the faces of its shell");
    for (const Edge edge : edges(solid_)) {
      const Index left = store_.face_at(2 * edge.index());
      const Index right = store_.face_at(2 * edge.index() + 1);
      expect(store_.faces[left].shell == store_.faces[right].shell, edge, "lies between two shells");
    }
  }

  void check_counts() {
    const Census counted = recount(solid_);
    if (counted == census(solid_)) return;
    problems_.emplace_back(ErrorCode::invalid_solid,
                           message("the solid claims ", census(solid_), " but has ", counted, ": ", formula(counted)));
  }

  const Solid& solid_;
  const Store& store_;
  std::vector<Error> problems_;
};

}  // namespace

std::vector<Error> topology_problems(const Solid& solid) { return LinkChecker(solid).run(); }

// With a cut from each face's first loop to each of its rings, all faces are discs. Take a spanning forest of the
// vertices, and one of the faces across the edges that the first did not use. Each edge or cut that neither uses
// closes one cycle of a basis of the first homology group.
Census recount(const Solid& solid) {
  const Store& store = Access::store(solid);
  Census counts{.vertices = std::ranges::distance(vertices(solid))};
  DisjointSets forest(store.vertices.size);
  DisjointSets dual_forest(store.faces.size);
  std::int64_t cycles = 0;
  counts.shells = counts.vertices;
  const auto add = [&](Index from, Index to) {
    if (forest.unite(store.vertex_at(from), store.vertex_at(to))) {
      --counts.shells;
    } else if (!dual_forest.unite(store.face_at(from), store.face_at(to))) {
      ++cycles;
    }
  };
  for (const Edge edge : edges(solid)) {
    ++counts.edges;
    add(2 * edge.index(), 2 * edge.index() + 1);
  }
  for (const Loop loop : loops(solid)) {
    const Index first = store.faces[store.loops[loop.index()].face].first;
    ++(first == loop.index() ? counts.faces : counts.rings);
    if (first != loop.index()) add(store.first_corner(first), store.first_corner(loop.index()));
  }
  counts.genus = cycles / 2;
  return counts;
}

}  // namespace brep::detail
