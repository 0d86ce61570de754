// The tutorial: a cube by Euler operators, a hole through it, a cubic profile swept, and their invariants.
#include <brep/brep.hpp>
#include <brep/testing/matchers.hpp>

using namespace brep;

namespace {

Face draw_square(Solid& solid, Loop start, double side) {
  const Vec3 origin = solid.point(solid.lone_vertex(start));
  const MadeEdgeVertex a = make_edge_vertex(solid, start, origin + Vec3(side, 0, 0));
  const MadeEdgeVertex b = make_edge_vertex(solid, a.back, origin + Vec3(side, side, 0));
  const MadeEdgeVertex c = make_edge_vertex(solid, b.back, origin + Vec3(0, side, 0));
  return make_edge_face(solid, c.back, a.out).face;
}

void lift(Solid& solid, Face face, double height) {
  const std::vector<HalfEdge> sides = half_edges(solid, face);
  for (const HalfEdge side : sides) {
    make_edge_vertex(solid, side, solid.point(solid.origin(side)) + Vec3(0, 0, height));
  }
  for (const HalfEdge side : sides) make_edge_face(solid, solid.next(solid.next(side)), solid.prev(side));
}

Solid make_cube_with_hole() {
  Solid cube;
  const MadeSolid start = make_vertex_face_solid(cube, {0, 0, 0});
  const Face top = draw_square(cube, start.loop, 3);
  lift(cube, top, 3);
  view(cube, "tutorial-cube.png", {.width = 480, .height = 400, .highlights = {{top, "top"}}});

  const MadeEdgeVertex bridge = make_edge_vertex(cube, corners(cube, top).front(), {1, 1, 3});
  const Loop ring = kill_edge_make_ring(cube, bridge.out);
  const Face floor = draw_square(cube, ring, 1);
  lift(cube, floor, -3);
  kill_face_make_ring_hole(cube, start.face, floor);
  return cube;
}

Solid make_plate() {
  Path outline = Path({0, 0}).line_to({40, 0}).cubic_to({55, 0}, {55, 20}, {40, 20}).line_to({0, 20}).close();
  Solid plate = extrude(Profile(outline, {circle({10, 10}, 4)}), 5.0);
  write(plate, "plate.step");
  view(plate, "plate.html");
  return plate;
}

}  // namespace

TEST_CASE("the cube has one hole") {
  const Solid cube = make_cube_with_hole();
  CHECK_THAT(cube, testing::IsValid() && testing::HasGenus(1));
  CHECK_THAT(cube, testing::HasVolume(27 - 3));
  view(cube, "tutorial-hole.png", {.width = 480, .height = 400, .hidden = HiddenLines::dashed});
}

TEST_CASE("the plate has the volume of its exact curves") {
  const Solid plate = make_plate();
  CHECK_THAT(plate, testing::IsValid() && testing::SatisfiesEulerPoincare());
  CHECK_THAT(plate, testing::HasCounts({.vertices = 10, .edges = 14, .faces = 7, .rings = 3, .shells = 1, .genus = 1}));
  CHECK_THAT(plate, testing::HasVolume(5 * (800 + 180 - 16 * std::numbers::pi)));
  view(plate, "tutorial-plate.png", {.width = 720, .height = 440});
}

TEST_CASE("a sweep keeps the formula at every step") {
  Lamina sheet = lamina(Profile(circle({0, 0}, 2), {circle({0, 0}, 1)}));
  sheet.solid.set_observer(
      [](const Solid& solid, EulerOperator) { CHECK_THAT(solid, testing::SatisfiesEulerPoincare()); });
  sweep_face(sheet.solid, sheet.fronts[0], {0, 0, 1});
}

TEST_CASE("a mirror keeps any solid's volume") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Solid solid = testing::random_solid({.seed = seed});
    CHECK_THAT(mirrored(solid, {1, 0, 0}), testing::IsValid() && testing::HasVolume(volume(solid)));
  }
}

TEST_CASE("a false claim gets a short counterexample") {
  const auto has_no_hole = [](const Solid& solid) { return census(solid).genus == 0; };
  const std::optional<EulerScript> script = testing::find_counterexample(has_no_hole);
  REQUIRE(script);
  CHECK(script->steps.size() == 3);
  CHECK_FALSE(has_no_hole(from_native(to_native(*script))));
}
