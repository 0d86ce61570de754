#include <algorithm>
#include <brep/testing/random.hpp>
#include <brep/topology/walks.hpp>
#include <brep/topology/winged.hpp>
#include <map>
#include <ranges>

#include "support/catch.hpp"
#include "support/polyhedra.hpp"
#include "topology/check.hpp"

namespace brep::test {

TEST_CASE("a cube takes one mvfs, seven mev and five mef") {
  Solid solid;
  std::map<EulerOperator, int> calls;
  solid.set_observer([&](const Solid& now, EulerOperator which) {
    CHECK(detail::topology_problems(now).empty());
    ++calls[which];
  });
  add_cube(solid);
  CHECK(calls == std::map<EulerOperator, int>{{EulerOperator::make_vertex_face_solid, 1},
                                              {EulerOperator::make_edge_vertex, 7},
                                              {EulerOperator::make_edge_face, 5}});
  CHECK(detail::recount(solid) == Census{8, 12, 6, 0, 1, 0});
  CHECK(formula(census(solid)) == "8 - 12 + 6 - 0 = 2 (1 - 0)");
}

TEST_CASE("a pocket, a hole and a cavity give the textbook's counts") {
  Solid solid;
  const Face floor = add_pocket(solid, add_cube(solid), {0.25, 0.25, 1}, 0.5, 1);
  CHECK(detail::recount(solid) == Census{16, 24, 11, 1, 1, 0});
  CHECK(kill_face_make_ring_hole(solid, solid.at<Face>(0), floor) == Joint::hole);
  CHECK(detail::recount(solid) == Census{16, 24, 10, 2, 1, 1});

  Solid hollow = euler_cube();
  add_cube(hollow, {0.25, 0.25, 0.25}, 0.5);
  CHECK(detail::recount(hollow) == Census{16, 24, 12, 0, 2, 0});
}

TEST_CASE("joining faces of two shells merges them, and parting those faces finds the two again") {
  Solid solid;
  const Face top = add_cube(solid);
  const Face other = add_cube(solid, {5, 0, 0});
  const Loop ring = loops(solid, other).front();
  CHECK(kill_face_make_ring_hole(solid, top, other) == Joint::shells);
  CHECK(census(solid) == Census{16, 24, 11, 1, 1, 0});
  const MadeFace made = make_face_kill_ring_hole(solid, ring);
  CHECK(made.joint == Joint::shells);
  CHECK(std::ranges::distance(faces(solid, made.shell)) == 6);
  CHECK(detail::topology_problems(solid).empty());
}

TEST_CASE("a torus is one vertex, one closed edge and one face with a ring") {
  Solid solid;
  const MadeSolid start = euler::mvfs(solid, {3, 0, 0});
  const MadeEdgeFace cut = euler::mef(solid, start.loop, start.loop, {Circle{Frame(), 3}, {0, 2 * std::numbers::pi}});
  euler::kfmrh(solid, start.face, cut.face);
  CHECK(detail::recount(solid) == Census{1, 1, 1, 1, 1, 1});
  CHECK(euler::mfkrh(solid, cut.loop).joint == Joint::hole);
  euler::kef(solid, cut.inner);
  euler::kvfs(solid, start.face);
  CHECK(solid.empty());
}

TEST_CASE("random sequences of all operators are valid after every step") {
  std::map<EulerOperator, int> calls;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    replay(testing::random_script({.seed = seed, .steps = 150}), [&](const Solid& solid, EulerOperator which) {
      ++calls[which];
      const std::vector<Error> problems = detail::topology_problems(solid);
      if (!problems.empty()) FAIL("seed " << seed << ", " << to_string(which) << ": " << problems[0].what());
    });
  }
  CHECK(calls.size() == 12);
}

TEST_CASE("each operator that makes is taken back by its inverse, at every corner") {
  const Solid start = replay(testing::random_script({.seed = 7, .steps = 40}));
  const auto round_trip = [&](const auto& there_and_back) {
    Solid solid = start;
    there_and_back(solid);
    REQUIRE(detail::topology_problems(solid).empty());
    CHECK(same_topology(solid, start));
  };
  for (const Face face : faces(start)) {
    for (const Corner a : corners(start, face)) {
      for (const Corner b : corners(start, start.vertex(a))) {
        round_trip([&](Solid& s) { euler::kev(s, euler::mev(s, a, b, {0, 0, 0}).out); });
      }
      for (const Corner b : corners(start, face)) {
        if (start.loop(a) == start.loop(b)) {
          round_trip([&](Solid& s) { euler::kef(s, euler::mef(s, a, b).inner); });
        } else {
          round_trip([&](Solid& s) { euler::kemr(s, s.half_edge(euler::mekr(s, a, b))); });
        }
      }
    }
  }
  for (const Edge edge : edges(start)) {
    round_trip([&](Solid& s) { join_edges(s, edge, split_edge(s, edge, 0.5).vertex); });
  }
}

TEST_CASE("splitting a cubic edge leaves its shape as it was") {
  const CubicBezier3 cubic{{Vec3(0, 0, 0), Vec3(1, 2, 0), Vec3(2, -1, 1), Vec3(3, 0, 0)}};
  const Sense sense = GENERATE(Sense::forward, Sense::reversed);
  const double first = sense == Sense::forward ? 0 : 1;
  Solid solid;
  const Loop start = make_vertex_face_solid(solid, cubic.point(first)).loop;
  const Edge edge = make_edge_vertex(solid, start, cubic.point(1 - first), {cubic, {0, 1}, sense}).edge;
  const EdgeGeometry whole = solid.geometry(edge);

  const SplitEdge split = split_edge(solid, edge, 0.3);
  CHECK(solid.point(split.vertex).isApprox(cubic.point(0.3)));
  for (const Edge part : {edge, split.new_edge}) {
    const EdgeGeometry& geometry = solid.geometry(part);
    CHECK(geometry.curve == whole.curve);
    CHECK(solid.point(solid.start(part)).isApprox(cubic.point(geometry.range.at(first))));
    CHECK(solid.point(solid.end(part)).isApprox(cubic.point(geometry.range.at(1 - first))));
  }
  CHECK(refuses([&] { split_edge(solid, edge, 0.3); }, ErrorCode::out_of_range));
  join_edges(solid, edge, split.vertex);
  CHECK(solid.geometry(edge) == whole);
}

TEST_CASE("arcs of a circle join across the end of its period") {
  constexpr double turn = 2 * std::numbers::pi;
  Solid solid;
  const MadeSolid start = make_vertex_face_solid(solid, {1, 0, 0});
  const Edge edge = make_edge_face(solid, start.loop, start.loop, {Circle{Frame(), 1}, {0, turn}}).edge;
  const Edge rest = split_edge(solid, edge, 1).new_edge;
  join_edges(solid, rest, start.vertex);
  CHECK(solid.geometry(rest).range == Interval{1, 1 + turn});
}

TEST_CASE("an operator that refuses names the cause and changes nothing") {
  Solid solid = euler_cube();
  const Solid before = solid;
  const HalfEdge half = solid.at<HalfEdge>(0);
  const Face face = solid.face(half);
  const auto refused = [&](const auto& action, std::string_view words) {
    return refuses(action, ErrorCode::precondition, words);
  };
  CHECK(refused([&] { euler::mef(solid, half, solid.twin(half)); }, "one loop"));
  CHECK(refused([&] { euler::mef(solid, half, half, {}, {solid.loop(half)}); }, "another loop"));
  CHECK(refused([&] { euler::mev(solid, half, solid.next(half), {0, 0, 0}); }, "one vertex"));
  CHECK(refused([&] { euler::mev(solid, solid.loop(half), {0, 0, 0}); }, "has edges"));
  CHECK(refused([&] { euler::kemr(solid, half); }, "both sides"));
  CHECK(refused([&] { euler::mekr(solid, half, solid.next(half)); }, "two loops"));
  CHECK(refused([&] { euler::kfmrh(solid, face, face); }, "itself"));
  CHECK(refused([&] { euler::mfkrh(solid, solid.loop(half)); }, "no loop left"));
  CHECK(refused([&] { euler::kvfs(solid, face); }, "lone vertex"));
  CHECK(refused([&] { join_edges(solid, solid.edge(half), solid.origin(half)); }, "one other"));
  CHECK(refuses([&] { euler::mev(solid, half, {0, std::nan(""), 0}); }, ErrorCode::invalid_argument));
  CHECK(refuses([&] { euler::mef(solid, half, half, {Circle{Frame(), 1}, {0, 7}}); }, ErrorCode::invalid_argument));
  CHECK(std::ranges::equal(half_edges(solid), half_edges(before)));
  CHECK(same_topology(solid, before));
}

TEST_CASE("a handle that is dead, or from a copy that went another way, is an error") {
  Solid solid = euler_cube();
  Solid copy = solid;
  const Edge shared = solid.at<Edge>(3);
  const Vertex mine = split_edge(solid, shared, 0.5).vertex;
  const Vertex theirs = split_edge(copy, shared, 0.25).vertex;
  CHECK(mine.index() == theirs.index());
  CHECK(refuses([&] { solid.point(theirs); }, ErrorCode::stale_handle, "v8"));

  join_edges(solid, shared, mine);
  CHECK(split_edge(solid, shared, 0.5).vertex.index() == mine.index());
  CHECK(refuses([&] { solid.point(mine); }, ErrorCode::stale_handle));
  CHECK(refuses([&] { solid.point(Vertex()); }, ErrorCode::stale_handle));
}

TEST_CASE("adjacency ranges work with std::ranges and meet each incidence once") {
  const Solid solid = pierced_cube();
  static_assert(std::ranges::forward_range<decltype(faces(solid, Face()))>);
  static_assert(std::ranges::view<decltype(edges(solid))>);
  for (const Vertex vertex : vertices(solid)) {
    CHECK(std::ranges::distance(faces(solid, vertex)) == 3);
    for (const Vertex other : vertices(solid, vertex)) CHECK(std::ranges::count(vertices(solid, other), vertex) == 1);
    for (const Face face : faces(solid, vertex)) CHECK(solid.vertex(solid.corner(face, vertex)) == vertex);
  }
  const auto has_ring = [&](Face face) { return std::ranges::distance(edges(solid, face)) == 8; };
  CHECK(std::ranges::distance(faces(solid) | std::views::filter(has_ring)) == 2);

  // Counter-clockwise from outside at the origin, the edges go along y, x and z in turn.
  std::vector<Vec3> ends;
  for (const Vertex end : vertices(solid, solid.at<Vertex>(0))) ends.push_back(solid.point(end));
  CHECK(ends[0].cross(ends[1]).dot(ends[2]) == -1);
}

TEST_CASE("wings alone walk a loop and a vertex, even where edges are closed") {
  const Solid solid = replay(testing::random_script({.seed = 3}));
  const auto wing_of = [&](HalfEdge half) { return Wing{solid.edge(half), solid.direction(half)}; };
  for (const HalfEdge half : half_edges(solid)) {
    CHECK(next_in_face(solid, wing_of(half)) == wing_of(solid.next(half)));
    const Wing turned = next_at_vertex(solid, wing_of(half));
    CHECK(solid.twin(solid.prev(solid.half_edge(turned.edge, turned.direction))) == half);
  }
}

TEST_CASE("the validator finds links that were broken behind the operators' back") {
  Solid solid = pierced_cube();
  auto& store = const_cast<detail::Store&>(detail::Access::store(solid));
  const int damage = GENERATE(0, 1, 2, 3, 4);
  if (damage == 0) store.halves[5].next = 1000;
  if (damage == 1) std::swap(store.halves[0].next, store.halves[9].next);
  if (damage == 2) store.halves[0].origin = 7;
  if (damage == 3) store.loops[2].face = 3;
  if (damage == 4) store.shells.living = 2;
  const std::vector<Error> problems = detail::topology_problems(solid);
  REQUIRE_FALSE(problems.empty());
  CHECK((damage == 4 || (problems[0].point() && !problems[0].entities().empty())));
}

}  // namespace brep::test
