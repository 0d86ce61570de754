#include <brep/model/extrude.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/transform.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/measure.hpp>
#include <brep/query/select.hpp>
#include <brep/topology/adjacency.hpp>
#include <numbers>

#include "support/catch.hpp"
#include "support/polyhedra.hpp"
#include "support/specimens.hpp"

using namespace brep;
using std::numbers::pi;
using test::WithinRel;

TEST_CASE("volume and area match their closed forms, in any place") {
  for (const test::Specimen& specimen : test::specimens()) {
    INFO(specimen.name);
    const Solid far = translated(transformed(specimen.solid, test::askew()), {1e5, -1e5, 1e5});
    for (const Solid& solid : {specimen.solid, mirrored(specimen.solid, {1, 2, 3}), far}) {
      const MassProperties mass = mass_properties(solid);
      CHECK_THAT(mass.volume, WithinRel(specimen.volume, 1e-10));
      if (specimen.area > 0) CHECK_THAT(mass.area, WithinRel(specimen.area, 1e-10));
    }
  }
}

TEST_CASE("centroid and inertia match their closed forms") {
  struct Known {
    Solid solid;
    Vec3 centroid;
    Vec3 inertia_per_mass;
  };
  const std::vector<Known> all = {
      {box({1, 2, 3}), {0.5, 1, 1.5}, Vec3(13, 10, 5) / 12},  {cylinder(2, 5), {0, 0, 2.5}, {37.0 / 12, 37.0 / 12, 2}},
      {cone(3, 0, 4), {0, 0, 1}, {1.95, 1.95, 2.7}},          {torus(5, 2), {0, 0, 0}, {15, 15, 28}},
      {ellipsoid({1, 2, 3}), {0, 0, 0}, Vec3(13, 10, 5) / 5},
  };
  for (const Known& known : all) {
    const MassProperties mass = mass_properties(transformed(known.solid, test::askew()), {.density = 7.8});
    const Mat3 turn = test::askew().linear();
    const Mat3 inertia = 7.8 * mass.volume * turn * known.inertia_per_mass.asDiagonal() * turn.transpose();
    CHECK_THAT(mass.mass, WithinRel(7.8 * mass.volume, 1e-15));
    CHECK((mass.centroid - test::askew() * known.centroid).norm() < 1e-10);
    CHECK(mass.inertia.isApprox(inertia, 1e-10));
    CHECK(inertia.isApprox(mass.principal_axes * mass.principal_moments.asDiagonal() * mass.principal_axes.transpose(),
                           1e-10));
    CHECK_THAT(mass.principal_axes.determinant(), WithinRel(1, 1e-12));
  }
}

TEST_CASE("a slanted wall of cubics has the same mass properties as its spline form") {
  const Profile leaf(parse_path_data("M0 0 C3 -4 8 -1 9 2 C6 9 1 3 0 0 Z"));
  const Solid solid = mirrored(extrude(leaf, Vec3(2, -1, 5)), {1, 2, 3});
  const MassProperties swept = mass_properties(solid);
  const MassProperties general = mass_properties(test::as_nurbs(solid));
  CHECK_THAT(swept.volume, WithinRel(5 * area(leaf), 1e-12));
  CHECK_THAT(swept.area, WithinRel(general.area, 1e-10));
  CHECK(swept.centroid.isApprox(general.centroid, 1e-10));
  CHECK(swept.inertia.isApprox(general.inertia, 1e-10));
}

TEST_CASE("bounds are tight where no edge or control point is") {
  const Vec3 axis = test::askew().linear().col(2);
  const Vec3 across = (1 - axis.array().square()).sqrt();
  const Vec3 centre = test::askew().translation();
  const auto reach = [&](const Solid& solid) { return Vec3(bounds(transformed(solid, test::askew())).max() - centre); };
  CHECK(reach(sphere(3)).isApprox(Vec3::Constant(3), 1e-12));
  CHECK(reach(torus(5, 2)).isApprox(5 * across + Vec3::Constant(2), 1e-12));
  CHECK(reach(test::as_nurbs(torus(5, 2))).isApprox(5 * across + Vec3::Constant(2), 1e-10));
  const Mat3 stretch = test::askew().linear() * Vec3(1, 2, 3).asDiagonal();
  CHECK(reach(ellipsoid({1, 2, 3})).isApprox(stretch.rowwise().norm(), 1e-10));
  CHECK_THAT(bounds(extrude(Profile(parse_path_data("M0 0 C0 4 4 4 4 0 Z")), 1)).max().y(), WithinRel(3, 1e-14));
  CHECK(bounds(Solid()).isEmpty());
}

TEST_CASE("edges have their true lengths and faces their normals") {
  const Solid rod = cylinder(2, 5);
  for (const Edge edge : edges(rod)) CHECK_THAT(length(rod, edge), WithinRel(4 * pi, 1e-14));
  const Solid arch = extrude(Profile(parse_path_data("M0 0 Q1 0 2 4 L0 4 Z")), 1);
  const auto longest = std::ranges::max(edges(arch), {}, [&](Edge edge) { return length(arch, edge); });
  CHECK_THAT(length(arch, longest), WithinRel(std::sqrt(17.0) + std::asinh(4.0) / 4, 1e-12));
  Solid cube;
  const Face top = test::add_cube(cube);
  CHECK(normal(cube, top).isApprox(Vec3::UnitZ()));
  const Solid ball = sphere(1);
  CHECK(normal(ball, ball.at<Face>(0), {0, 5, 0}).isApprox(Vec3::UnitY()));
  CHECK(test::refuses([&] { normal(ball, ball.at<Face>(0)); }, ErrorCode::precondition));
}

TEST_CASE("a warped face without a surface has no measure") {
  Solid cube = test::euler_cube();
  cube.set_point(cube.at<Vertex>(0), {0, 0, -0.25});
  CHECK(test::refuses([&] { volume(cube); }, ErrorCode::degenerate, "warped"));
  CHECK(test::refuses([&] { mass_properties(box({1, 1, 1}), {.density = -1}); }, ErrorCode::invalid_argument));
}

namespace {

// A box whose top is a cubic spline. Its inner control points get the weights `inner` and 1 / `inner` in turn, and are
// moved by up to `crumple` within the plane.
Solid box_with_spline_top(double inner, double crumple) {
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (int i = 0; i < 5; ++i) {
    for (int j = 0; j < 5; ++j) {
      const bool is_inner = i % 4 != 0 && j % 4 != 0;
      const Vec3 move(std::sin(7.0 * i + 3.0 * j), std::sin(2.0 * i + 11.0 * j), 0);
      points.emplace_back(Vec3(i, j, 1) + (is_inner ? crumple : 0) * move);
      weights.push_back(is_inner ? std::pow(inner, (i + j) % 2 == 0 ? 1 : -1) : 1);
    }
  }
  const SplineBasis basis(3, {0, 0, 0, 0, 1, 2, 2, 2, 2});
  Solid solid = box({4, 4, 1});
  solid.set_geometry(the_face(solid, topmost(Axis::z)), {NurbsSurface(basis, basis, points, weights)});
  return solid;
}

}  // namespace

TEST_CASE("a spline with uneven weights is measured rightly or not at all") {
  const MassProperties mass = mass_properties(box_with_spline_top(1e3, 0));
  CHECK_THAT(mass.volume, WithinRel(16, 1e-10));
  CHECK_THAT(mass.area, WithinRel(48, 1e-10));
  CHECK(test::refuses([] { box_with_spline_top(1e9, 0); }, ErrorCode::invalid_argument, "weights"));
}

TEST_CASE("measuring a crumpled spline is given up") {
  CHECK(test::refuses([] { area(box_with_spline_top(1, 6)); }, ErrorCode::unsupported, "too uneven"));
  CHECK(test::refuses([] { area(box_with_spline_top(1, 10)); }, ErrorCode::unsupported,
                      "differ from those of its edges"));
}
