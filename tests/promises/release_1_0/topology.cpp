#include <boost/graph/connected_components.hpp>
#include <brep/testing/matchers.hpp>
#include <brep/topology/graph.hpp>
#include <sstream>
#include <unordered_set>

#include "promises/release_1_0/common.hpp"

namespace release_1_0 {

TEST_CASE("1.0: handles and steps") {
  Solid cube = box({1, 1, 1});
  const Edge edge = cube.at<Edge>(3);
  const HalfEdge half = cube.half_edge(edge, Sense::forward);
  const Vertex vertex = cube.origin(half);
  const Loop loop = cube.loop(half);
  const Face face = cube.face(half);
  const Shell shell = cube.shell(face);
  CHECK((!cube.empty() && cube.contains(edge) && cube.index_bound<Edge>() == 12 && !cube.find<Face>(6)));
  CHECK((edge.index() == 3 && Edge::kind == EntityId(edge).kind && cube.at<Edge>(0) < edge && !Edge()));
  std::ostringstream text;
  text << edge << to_string(shell);
  CHECK((text.str() == "e3s0" && std::unordered_set<Face>{face, face}.size() == 1));
  CHECK((cube.prev(cube.next(half)) == half && cube.edge(cube.twin(half)) == edge && cube.face(loop) == face));
  CHECK((cube.start(edge) == vertex && cube.end(edge) == cube.target(half) && cube.direction(half) == Sense::forward));
  CHECK((cube.loop(cube.half_edge(loop)) == loop && cube.origin(cube.half_edge(vertex)) == vertex));
  const Corner corner = cube.corner(face, vertex);
  CHECK(
      (corner == Corner(half) && corner.half_edge() == half && !corner.lone_vertex_loop() && !cube.lone_vertex(loop)));
  CHECK((cube.vertex(cube.corner(vertex)) == vertex && cube.loop(cube.corner(loop)) == loop));

  cube.set_point(vertex, cube.point(vertex));
  const Line along{cube.point(vertex), cube.point(edge, 1) - cube.point(edge, 0)};
  cube.set_geometry(edge, EdgeGeometry{.curve = along, .range = {0, 1}, .sense = Sense::forward});
  cube.set_geometry(face, FaceGeometry{.surface = {}, .sense = Sense::forward});
  CHECK((cube.geometry(edge) != EdgeGeometry() && cube.geometry(face) == FaceGeometry() && holds(cube, 1)));
  cube.set_tolerance(Tolerance{1e-6});
  cube.set_tolerance(edge, 1e-5);
  cube.set_tolerance(vertex, 1e-4);
  CHECK((cube.tolerance().linear == 1e-6 && cube.tolerance(edge) == 1e-5 && cube.tolerance(vertex) == 1e-4));

  const Name name(Role::wall, 3, "slot", {Name("parent"), Name(Role::end_cap, 1)});
  cube.set_name(face, name);
  cube.set_name(edge, name.as(Role::side_edge, 4));
  CHECK((cube.name(face) == name && cube.name(edge).number() == 4 && name.tag() == "slot" && name && !Name()));
  CHECK((to_string(name.parents()[1]) == "end_cap 1" && to_string(name.role()) == "wall"));
  CHECK(distinct(Role::none, Role::start_cap, Role::start_edge, Role::end_edge, Role::seam, Role::intersection,
                 Role::blend, Role::offset, Role::imported));
  const Attribute<Face, int> colour("colour");
  colour.set(cube, face, 7);
  CHECK((*colour.get(cube, face) == 7 && colour.name() == "colour"));
  colour.erase(cube, face);
}

TEST_CASE("1.0: ranges, wings, walks and graphs") {
  const Solid cube = box({1, 1, 1});
  const auto count = [](const auto&... ranges) { return (std::ranges::distance(ranges) + ...); };
  CHECK(count(vertices(cube), edges(cube), half_edges(cube), loops(cube), faces(cube), shells(cube)) == 57);
  const auto around = [&](auto at) {
    return count(half_edges(cube, at), vertices(cube, at), loops(cube, at), faces(cube, at));
  };
  const Vertex vertex = vertices(cube).front();
  const Edge edge = *edges(cube).begin();
  const Loop loop = loops(cube).front();
  const std::vector<Face> all = faces(cube, shells(cube).front());
  CHECK((around(vertex) == 12 && around(edge) == 8 && around(loop) == 16 && around(all[0]) == 13));
  CHECK(count(corners(cube, vertex), corners(cube, loop), corners(cube, all[0])) == 11);
  CHECK((count(edges(cube, vertex), edges(cube, loop), edges(cube, all[0])) == 11 && !faces(cube).empty()));

  const WingedEdge wings = winged_edge(cube, edge);
  const Wing wing{.edge = edge, .direction = Sense::forward};
  CHECK((wings.start != wings.end && wings.left != wings.right && wings.left_prev != wings.right_prev));
  CHECK((next_in_face(cube, wing) == wings.left_next && next_at_vertex(cube, wing) == wings.right_next));
  CHECK((shortest_edge_path(cube, wings.start, wings.end)->size() == 1 && same_topology(cube, box({1, 2, 3}))));
  for (const std::vector<WalkStep>& cycle : homology_cycles(torus(3, 1))) {
    const WalkStep& step = cycle.at(0);
    CHECK((step.from == cycle.back().to && (step.along || (step.across && step.leaves != step.arrives))));
  }

  const graph::VertexGraph wires(cube);
  const graph::FaceGraph sheets(cube);
  std::vector<int> component(num_vertices(wires));
  const auto labels = boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, wires));
  CHECK((boost::connected_components(wires, labels) == 1 && num_edges(sheets) == 12 && &sheets.solid() == &cube));
  const graph::Link link = *out_edges(vertex, wires).first;
  CHECK((source(link, wires) == vertex && target(link, wires) == *adjacent_vertices(vertex, wires).first));
  CHECK((link == *in_edges(vertex, wires).first && get(boost::edge_weight, wires, link) == 1));
  CHECK(degree(vertex, wires) + in_degree(vertex, wires) + out_degree(*vertices(sheets).first, sheets) == 10);
  CHECK(get(boost::edge_index, sheets)[*edges(sheets).first] == cube.edge(edges(sheets).first->half_edge).index());
}

TEST_CASE("1.0: Euler operators, undo and scripts") {
  Solid solid;
  std::vector<EulerOperator> seen;
  solid.set_observer(EulerObserver([&](const Solid&, EulerOperator which) { seen.push_back(which); }));
  const Mark empty = mark(solid);
  const MadeSolid start = make_vertex_face_solid(solid, {0, 0, 0});
  const MadeEdgeVertex side = make_edge_vertex(solid, start.loop, {1, 0, 0}, EdgeGeometry());
  const SplitEdge halved = split_edge(solid, side.edge, 0.5);
  join_edges(solid, side.edge, halved.vertex);
  const MadeEdgeFace cut = make_edge_face(solid, side.back, side.out, {}, std::vector<Loop>());
  kill_edge_vertex(solid, make_edge_vertex(solid, cut.inner, cut.inner, {2, 0, 0}, {}).out);
  CHECK(kill_face_make_ring_hole(solid, start.face, cut.face) == Joint::hole);
  const MadeFace again = make_face_kill_ring_hole(solid, cut.loop, {});
  CHECK((again.joint != Joint::shells && again.shell == start.shell && again.face != solid.face(cut.outer)));
  kill_edge_face(solid, cut.inner);
  const Loop ring = kill_edge_make_ring(solid, side.out);
  kill_edge_vertex(solid, solid.half_edge(make_edge_kill_ring(solid, start.loop, ring, {})));
  CHECK((solid.contains(start.vertex) && !solid.contains(side.vertex) && cut.edge != side.edge && halved.new_edge));
  const Mark speck = mark(solid);
  kill_vertex_face_solid(solid, start.face);
  {
    using enum EulerOperator;
    CHECK(seen == std::vector{make_vertex_face_solid, make_edge_vertex, split_edge, join_edges, make_edge_face,
                              make_edge_vertex, kill_edge_vertex, kill_face_make_ring_hole, make_face_kill_ring_hole,
                              kill_edge_face, kill_edge_make_ring, make_edge_kill_ring, kill_edge_vertex,
                              kill_vertex_face_solid});
  }
  undo_to(solid, empty);
  redo_to(solid, speck);
  forget_marks(solid);
  CHECK((empty != speck && to_string(seen[2]) == "split_edge" && to_string(census(solid)) == "V1 E0 F1 R0 S1 G0"));

  Transaction transaction(solid);
  const MadeSolid other = euler::mvfs(solid, {5, 0, 0});
  const MadeEdgeVertex spur = euler::mev(solid, other.loop, {6, 0, 0}, {});
  euler::kev(solid, euler::mev(solid, spur.back, spur.back, {7, 0, 0}, {}).out);
  const MadeEdgeFace lens = euler::mef(solid, spur.back, spur.out, {}, {});
  euler::kfmrh(solid, other.face, lens.face);
  euler::mfkrh(solid, lens.loop, {});
  euler::kef(solid, lens.inner);
  const Loop lone = euler::kemr(solid, spur.out);
  euler::kev(solid, solid.half_edge(euler::mekr(solid, other.loop, lone, {})));
  euler::kvfs(solid, other.face);
  transaction.commit();
  transaction.roll_back();
  const Census counts{.vertices = 1, .edges = 0, .faces = 1, .rings = 0, .shells = 1, .genus = 0};
  CHECK((census(solid) == counts && formula(counts) == "1 - 0 + 1 - 0 = 2 (1 - 0)"));

  const EulerStep first{.which = EulerOperator::make_vertex_face_solid, .vertex = 0, .face = 0, .point = {0, 0, 0}};
  const EulerStep second{.which = EulerOperator::make_edge_vertex,
                         .from = ScriptCorner{.half_edge = {}, .vertex = ScriptId{0}, .face = no_script_id},
                         .to = {},
                         .edge = ScriptHalfEdge{.edge = 0, .direction = Sense::forward},
                         .vertex = 1,
                         .inner_face = no_script_id,
                         .rings = {},
                         .point = {1, 0, 0},
                         .fraction = 0};
  const EulerScript script{.steps = {first, second},
                           .tolerance = {},
                           .vertices = {EulerScript::VertexDetails{.id = 1, .tolerance = 1e-3}},
                           .edges = {EulerScript::EdgeDetails{.id = 0, .geometry = {}, .name = {}, .tolerance = 1e-4}},
                           .faces = {EulerScript::FaceDetails{.id = 0, .geometry = {}, .name = Name("only")}}};
  CHECK(to_script(replay(script, {})).steps.size() == 2);
  CHECK(census(from_native(to_native(script), {})).edges == 1);
}

TEST_CASE("1.0: the tools for tests") {
  using namespace testing;
  const Solid cube = box({1, 2, 3});
  const Verdict verdict = is_valid(cube, Validity::geometric);
  CHECK((verdict.holds && !verdict.message.empty() && satisfies_euler_poincare(cube) && has_genus(cube, 0)));
  CHECK((has_counts(cube, {8, 12, 6, 0, 1, 0}) && has_volume(cube, 6, 1e-9) && has_area(cube, 22, 1e-9)));
  CHECK(has_topology_of(cube, cube));
  const SolidMatcher valid = IsValid(Validity::intersection_free);
  CHECK_THAT(cube, valid && SatisfiesEulerPoincare() && HasCounts(census(cube)) && HasTopologyOf(cube));
  CHECK_THAT(cube, HasVolume(6, 1e-9) && HasArea(22, 1e-9));
  CHECK_THAT(random_solid(RandomSolidOptions{.seed = 1, .genus = 2, .curved = false}), HasGenus(2));
  const Invariant has_no_hole = [](const Solid& solid) { return census(solid).genus == 0; };
  const EulerScript script = random_script(RandomScriptOptions{.seed = 1, .steps = 10, .genus = 1});
  CHECK(!has_no_hole(replay(shrink(script, has_no_hole))));
  CHECK(find_counterexample(has_no_hole, SearchOptions{.seed = 1, .scripts = 50, .steps = 50}));
}

}  // namespace release_1_0
