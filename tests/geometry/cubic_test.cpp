#include <brep/geometry/continuity.hpp>
#include <brep/geometry/cubic_forms.hpp>
#include <brep/geometry/cubic_queries.hpp>

#include "support/catch.hpp"

namespace brep::test {
namespace {

const CubicBezier2 arch{{Vec2(0, 0), Vec2(1, 3), Vec2(4, 2), Vec2(5, -1)}};
// (t, t^2): its curvature and length have closed forms.
const CubicBezier2 parabola = to_bezier(CubicPower2{{Vec2(0, 0), Vec2(0, 1), Vec2(1, 0), Vec2(0, 0)}});

}  // namespace

TEST_CASE("A cubic's Hermite derivatives are three times its outer legs") {
  const CubicHermite2 hermite = to_hermite(arch);
  CHECK(hermite.start_derivative == Vec2(3, 9));
  CHECK(hermite.end_derivative == Vec2(3, -9));
  CHECK(to_bezier(hermite).points == arch.points);
  CHECK(to_basis(hermite_basis(), arch)[2].isApprox(Vec2(3, 9)));
}

TEST_CASE("Every basis, Horner's rule and de Casteljau's give the same points") {
  const Mat4 basis = GENERATE(bezier_basis(), hermite_basis(), bspline_basis(), catmull_rom_basis());
  const std::array<Vec2, 4> geometry = to_basis(basis, arch);
  for (const double t : {0.0, 0.3, 0.5, 1.0}) {
    const std::array<double, 4> w = blending_functions(basis, t);
    const Vec2 blended = w[0] * geometry[0] + w[1] * geometry[1] + w[2] * geometry[2] + w[3] * geometry[3];
    CHECK((blended - arch.point(t)).norm() < 1e-13);
    CHECK((from_basis(basis, geometry).point(t) - to_power(arch).point(t)).norm() < 1e-13);
    CHECK((de_casteljau(arch, t) - arch.point(t)).norm() < 1e-14);
  }
  CHECK(refuses([] { to_basis(Mat4::Ones(), arch); }, ErrorCode::invalid_argument, "invertible"));
}

TEST_CASE("The Bezier blending functions are not negative and sum to one") {
  for (const double t : {0.0, 0.1, 0.6, 1.0}) {
    const std::array<double, 4> w = blending_functions(bezier_basis(), t);
    CHECK(std::ranges::min(w) >= 0);
    CHECK_THAT(w[0] + w[1] + w[2] + w[3], WithinAbs(1, 1e-15));
  }
}

TEST_CASE("Halving a cubic gives the textbook points") {
  const auto& p = arch.points;
  const Vec2 l2 = (p[0] + p[1]) / 2;
  const Vec2 h = (p[1] + p[2]) / 2;
  const Vec2 r3 = (p[2] + p[3]) / 2;
  const Vec2 l3 = (l2 + h) / 2;
  const Vec2 r2 = (h + r3) / 2;
  const CubicHalves<2> halves = split(arch, 0.5);
  CHECK(halves.before.points == std::array<Vec2, 4>{p[0], l2, l3, (l3 + r2) / 2});
  CHECK(halves.after.points == std::array<Vec2, 4>{(l3 + r2) / 2, r2, r3, p[3]});
  CHECK(to_string(continuity(halves.before, halves.after)) == "G2 C3");
}

TEST_CASE("A parabola has the curvature, length and nearest point of its closed forms") {
  const auto arc = [](double t) { return t * std::sqrt(1 + 4 * t * t) / 2 + std::asinh(2 * t) / 4; };
  CHECK_THAT(curvature(parabola, 0.5), WithinRel(2 / std::pow(2, 1.5), 1e-14));
  CHECK_THAT(length(parabola), WithinRel(arc(1), 1e-12));
  CHECK_THAT(parameter_at_length(parabola, arc(0.37)), WithinAbs(0.37, 1e-12));
  CHECK_THAT(nearest_parameter(parabola, {0.6, 0.15}), WithinAbs(0.5, 1e-12));
  CHECK(refuses([] { parameter_at_length(parabola, 2); }, ErrorCode::out_of_range));
}

TEST_CASE("An S has one inflection, and a cusp, a line and a twisted cubic have none") {
  const std::vector<double> found =
      inflections(CubicBezier3{{Vec3(0, 0, 0), Vec3(1, 1, 1), Vec3(2, -1, -1), Vec3(3, 0, 0)}});
  REQUIRE(found.size() == 1);
  CHECK_THAT(found[0], WithinAbs(0.5, 1e-14));
  CHECK(inflections(CubicBezier2{{Vec2(0, 0), Vec2(0.3, 0.3), Vec2(0, 0.3), Vec2(0.3, 0)}}).empty());
  CHECK(inflections(CubicBezier2{{Vec2(0, 0), Vec2(0.1, 0.3), Vec2(0.2, 0.6), Vec2(0.7, 2.1)}}).empty());
  CHECK(inflections(CubicBezier3{{Vec3(0, 0, 0), Vec3(1, 1, 0), Vec3(2, -1, 0), Vec3(3, 0, 1)}}).empty());
}

TEST_CASE("A flattened cubic stays within the tolerance") {
  const std::vector<Vec2> points = flatten(arch, 1e-3);
  CHECK(points.size() < 130);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Vec2 middle = (points[i - 1] + points[i]) / 2;
    CHECK((arch.point(nearest_parameter(arch, middle)) - middle).norm() <= 1e-3);
  }
}

TEST_CASE("A cubic's hull leaves out inner points and its bounds are tight") {
  const CubicBezier2 dart{{Vec2(0, 0), Vec2(2, 4), Vec2(2, 1), Vec2(4, 0)}};
  CHECK(convex_hull(dart) == std::vector<Vec2>{{0, 0}, {4, 0}, {2, 4}});
  CHECK_THAT(bounds(CubicBezier2{{Vec2(0, 0), Vec2(0, 4), Vec2(1, 4), Vec2(1, 0)}}).max().y(), WithinAbs(3, 1e-14));
}

TEST_CASE("Two cubics join G1 where their legs are in line and C1 where they are equal too") {
  const auto next = [](const Vec2& handle) { return CubicBezier2{{Vec2(5, -1), handle, Vec2(9, 0), Vec2(12, 1)}}; };
  CHECK(to_string(continuity(arch, next({6, -4}))) == "G1 C1");
  CHECK(to_string(continuity(arch, next({7, -7}))) == "G1 C0");
  CHECK(to_string(continuity(arch, next({4, 2}))) == "G0 C0");
  CHECK(to_string(continuity(arch, arch)) == "not joined");
  CHECK(to_string(continuity(arch, CubicBezier2{{Vec2(5, -1), Vec2(5, -1), Vec2(7, -7), Vec2(9, 0)}})) == "G1 C0");
  CHECK(to_string(continuity(split(arch, 0.3).before, split(arch, 0.3).after)) == "G2 C0");
}

TEST_CASE("Making a join moves the fewest control points") {
  CubicBezier2 first = arch;
  CubicBezier2 second{{Vec2(5, -1), Vec2(8, 3), Vec2(9, 0), Vec2(12, 1)}};
  CHECK(make_continuous(first, second, ContinuityGoal::g1) == 1);
  CHECK_THAT((second.points[1] - second.points[0]).norm(), WithinRel(5, 1e-14));
  CHECK(make_continuous(first, second, ContinuityGoal::g1) == 0);
  CHECK(make_continuous(first, second, ContinuityGoal::c2) == 2);
  CHECK((first.second_derivative(1) - second.second_derivative(0)).norm() < 1e-12);
  first.points[2].x() += 1;
  CHECK(make_continuous(first, second, ContinuityGoal::c2) == 1);
  CHECK(first.points == arch.points);
}

TEST_CASE("Cubics cross nine times at most, touch, and overlap") {
  using Kind = CubicContact::Kind;
  const CubicBezier2 across{{Vec2(0, 3), Vec2(30, 4), Vec2(-20, 6), Vec2(10, 7)}};
  const CubicBezier2 upward{{Vec2(3, 0), Vec2(4, 30), Vec2(6, -20), Vec2(7, 10)}};
  const std::vector<CubicContact> nine = intersections(across, upward);
  CHECK(nine.size() == 9);
  for (const CubicContact& contact : nine) {
    CHECK(contact.kind == Kind::crossing);
    CHECK((across.point(contact.on_first.low) - upward.point(contact.on_second.low)).norm() < 1e-9);
  }
  const std::vector<CubicContact> touch =
      intersections(parabola, to_bezier(CubicHermite2{{0, -0.25}, {1, 0.75}, {1, 1}, {1, 1}}));
  REQUIRE(touch.size() == 1);
  CHECK(touch[0].kind == Kind::tangent);
  CHECK_THAT(touch[0].on_first.low, WithinAbs(0.5, 1e-6));
  const std::vector<CubicContact> shared = intersections(split(arch, 0.8).before, split(arch, 0.4).after);
  REQUIRE(shared.size() == 1);
  CHECK(shared[0].kind == Kind::overlap);
  CHECK_THAT(shared[0].on_first.low, WithinAbs(0.5, 1e-6));
  CHECK_THAT(shared[0].on_second.high, WithinAbs(2.0 / 3, 1e-6));
}

}  // namespace brep::test
