#include <brep/model/clearance.hpp>

#include "booleans/suite/parts.hpp"

namespace brep::test {

TEST_CASE("solids interfere if they share material, and not if they touch") {
  const Solid cube = box({2, 2, 2});
  CHECK(interfere(cube, translated(cube, {1.999, 0, 0})));
  CHECK(interfere(cube, sphere(9)));
  CHECK_FALSE(interfere(cube, translated(cube, {2, 0, 0})));
  CHECK_FALSE(interfere(cube, sphere(9) - sphere(8)));
  CHECK_FALSE(interfere(cylinder(3, 1) - cylinder(1, 1), cylinder(1, 5)));
  CHECK_FALSE(interfere(cube, Solid()));
}

TEST_CASE("clearance gives the least distance and a point of each solid") {
  const Solid cube = box({2, 2, 2});
  const Solid ball = translated(sphere(1), {5, 6, 1});
  for (const bool swapped : {false, true}) {
    const Clearance gap = swapped ? clearance(ball, cube) : clearance(cube, ball);
    CHECK_THAT(gap.distance, about(4));
    CHECK((swapped ? gap.on_second : gap.on_first).isApprox(Vec3(2, 2, 1), 1e-5));
    CHECK((swapped ? gap.on_first : gap.on_second).isApprox(Vec3(4.4, 5.2, 1), 1e-5));
  }
  const Solid rod = post({0, 0, -10}, 1, 20);
  CHECK_THAT(clearance(rod, translated(rotated(rod, {1, 0, 0}, degrees(5)), {2.5, 0, 0})).distance, about(0.5));
  CHECK_THAT(clearance(torus(5, 1), rod).distance, about(3));
  CHECK_THAT(clearance(cube, translated(cube, {0.5, 0.5, 3})).distance, about(1));
  CHECK_THAT(clearance(sphere(9) - sphere(8), cube).distance, about(8 - std::sqrt(12.0)));
}

TEST_CASE("clearance finds a small feature on a large face") {
  const Solid floor = box({100, 100, 1});
  const Solid ceiling = block({0, 0, 2}, {101, 101, 3});
  CHECK_THAT(clearance(floor, ceiling + translated(cone(0, 0.2, 0.1), {37, 41, 1.9})).distance, about(0.9));
  CHECK_THAT(clearance(floor, ceiling + translated(sphere(0.2), {37, 41, 2.15})).distance, about(0.95));
}

TEST_CASE("there is no clearance between solids that touch or overlap") {
  const Solid cube = box({2, 2, 2});
  CHECK_THAT(clearance(cube, translated(sphere(1), {0.7, 1.2, 3})).distance, WithinAbs(0, 1e-9));
  const Clearance overlap = clearance(cube, translated(cube, {1, 1, 1}));
  CHECK(overlap.distance == 0);
  CHECK(Box3(Vec3(1, 1, 1), Vec3(2, 2, 2)).contains(overlap.on_first));
  CHECK(refuses([&] { clearance(cube, Solid()); }, ErrorCode::invalid_argument, "second"));
}

}  // namespace brep::test
