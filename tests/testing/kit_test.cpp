#include <brep/io/native.hpp>
#include <brep/model/extrude.hpp>
#include <brep/profile/sketch.hpp>
#include <brep/testing/matchers.hpp>

#include "support/catch.hpp"
#include "support/polyhedra.hpp"

namespace brep::test {
namespace {

using namespace testing;

bool fails_saying(const SolidMatcher& matcher, const Solid& solid, std::string_view words) {
  const bool holds = matcher.match(solid);
  UNSCOPED_INFO(matcher.toString());
  return !holds && matcher.toString().find(words) != std::string::npos;
}

}  // namespace

TEST_CASE("the matchers take a cube with a hole made by operators alone") {
  const Solid solid = pierced_cube();
  CHECK_THAT(solid, IsValid() && SatisfiesEulerPoincare() && HasGenus(1) && !HasGenus(0));
  CHECK_THAT(solid, HasCounts({.vertices = 16, .edges = 24, .faces = 10, .rings = 2, .shells = 1, .genus = 1}));
  CHECK_THAT(solid, HasVolume(0.75) && HasArea(7.5));
  CHECK_THAT(solid, HasTopologyOf(extrude(Profile(rectangle({0, 0}, {9, 9}), {rectangle({1, 1}, {2, 3})}), 1)));
}

TEST_CASE("a matcher that fails gives the counts, the formula and the entities") {
  Solid solid = euler_cube();
  const SolidMatcher reused = HasGenus(2);
  CHECK(fails_saying(reused, pierced_cube(), "V16"));
  CHECK(fails_saying(reused, solid, "V8 E12 F6 R0 S1 G0"));
  CHECK(fails_saying(HasVolume(2), solid, "8 - 12 + 6 - 0 = 2 (1 - 0)"));
  CHECK(fails_saying(HasTopologyOf(pierced_cube()), solid, "V16"));
  solid.set_point(solid.at<Vertex>(0), {0, 0, -1});
  CHECK_THAT(solid, IsValid(Validity::topological));
  CHECK(fails_saying(IsValid(), solid, "[f0]"));
  CHECK(fails_saying(HasArea(6), solid, "warped"));
}

TEST_CASE("random solids are valid and have the genus that was asked for") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const int genus = static_cast<int>(seed % 6);
    CHECK_THAT(random_solid({.seed = seed, .genus = genus, .curved = seed % 5 != 0}), IsValid() && HasGenus(genus));
    CHECK_THAT(replay(random_script({.seed = seed, .genus = genus})),
               IsValid(Validity::topological) && HasGenus(genus));
  }
  CHECK(to_native(random_solid({.seed = 1})) == to_native(random_solid({.seed = 1})));
}

TEST_CASE("a failing sequence shrinks to a short script that replays from its text") {
  const auto has_no_hole = [](const Solid& solid) { return census(solid).genus == 0; };
  const std::optional<EulerScript> found = find_counterexample(has_no_hole, {.seed = GENERATE(1U, 200U, 3000U)});
  REQUIRE(found);
  CHECK(found->steps.size() == 3);  // No shorter way leads to a hole than mvfs, mef and kfmrh.
  CHECK_THAT(from_native(to_native(*found)), HasGenus(1));
  CHECK_FALSE(find_counterexample([](const Solid& s) { return satisfies_euler_poincare(s).holds; }, {.scripts = 3}));
}

TEST_CASE("an observer sees every step of a sweep") {
  Lamina sheet = lamina(Profile(regular_polygon({0, 0}, 2, 6), {circle({0, 0}, 1)}));
  int steps = 0;
  sheet.solid.set_observer([&](const Solid& solid, EulerOperator) {
    CHECK_THAT(solid, SatisfiesEulerPoincare());
    ++steps;
  });
  sweep_face(sheet.solid, sheet.fronts[0], {0, 0, 1});
  CHECK(steps >= 14);
  CHECK_THAT(sheet.solid, IsValid() && HasGenus(1));
}

}  // namespace brep::test
