#include <brep/mesh/tessellate.hpp>
#include <brep/model/boolean.hpp>
#include <brep/model/extrude.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/revolve.hpp>
#include <brep/model/transform.hpp>
#include <brep/query/measure.hpp>
#include <brep/topology/adjacency.hpp>

#include "support/catch.hpp"
#include "support/mesh_checks.hpp"
#include "support/specimens.hpp"

using namespace brep;

TEST_CASE("every kind of face is meshed closed, unflipped and within the chord tolerance") {
  const double fraction = GENERATE(0.2, 2e-3, 3e-4);
  for (const test::Specimen& specimen : test::specimens()) {
    INFO(specimen.name << " at " << fraction);
    const double chord = fraction * bounds(specimen.solid).sizes().norm();
    CHECK(test::tessellation_fault(specimen.solid, chord) == "");
    CHECK(test::tessellation_fault(mirrored(specimen.solid, {1, 2, 3}), chord) == "");
  }
}

TEST_CASE("a face that comes to its pole at two vertices is meshed closed") {
  // The ellipsoid's tip touches the ball's from inside, and parts what is left of that in two.
  const Solid ellipsoid = transformed(sphere(1), Transform(Eigen::Scaling(3.0, 1.5625, 4.0)));
  const Solid knob = translated(box({6, 6, 4}), {-3, -2, -2}) + translated(sphere(2), {0, 0, 2});
  for (const double chord : {0.058, 0.01}) CHECK(test::tessellation_fault(knob - ellipsoid, chord) == "");
}

TEST_CASE("a face whose hole touches its rim at a pole is meshed closed") {
  const Solid drop = translated(extrude(Profile(parse_path_data("M0 -3 C12 7 -12 7 0 -3 Z")), 4), {0, 0, -2});
  const Profile half = Profile(parse_path_data("M0 -3 C3.1875 -3 2.8125 2 0 3 Z"));
  const Solid bud = revolve(half.on(xz_plane()), degrees(270));
  const Solid laid = transformed(bud, Transform(Eigen::AngleAxisd(degrees(270).radians(), Vec3::UnitX())));
  for (const double chord : {0.057, 0.01}) CHECK(test::tessellation_fault(drop - laid, chord) == "");
}

TEST_CASE("an edge that is further from its face than the chord does not hold up refinement") {
  Solid dome = revolve(Profile(Path({0, 0}).line_to({1, 0}).arc_to({0, 1}, 1).close()));
  for (const Face face : faces(dome)) {
    const FaceGeometry geometry = dome.geometry(face);
    const auto* ball = geometry.surface.get_if<Sphere>();
    if (ball) dome.set_geometry(face, {Sphere{ball->frame, 1.1}, geometry.sense});
  }
  CHECK(tessellate(dome, {.chord = 0.01}).triangles.size() < 1000);
}

TEST_CASE("normals are the surface's own and turn no more than asked") {
  const Tessellation mesh = tessellate(sphere(2), {.chord = 0.01, .angle = degrees(9)});
  double worst_normal = 0;
  double least_cosine = 1;
  for (const Tessellation::Triangle& triangle : mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Vec3& normal = mesh.normals[triangle.normals[k]];
      worst_normal = std::max(worst_normal, (2 * normal - mesh.points[triangle.corners[k]]).norm());
      least_cosine = std::min(least_cosine, normal.dot(mesh.normals[triangle.normals[(k + 1) % 3]]));
    }
  }
  CHECK(worst_normal < 1e-12);
  CHECK(std::acos(least_cosine) <= degrees(9.001).radians());
}

TEST_CASE("flat and straight faces get no more triangles than their edges need") {
  CHECK(tessellate(box({1, 2, 3})).triangles.size() == 12);
  const Tessellation rod = tessellate(cylinder(1, 50), {.chord = 1, .angle = degrees(10.001)});
  CHECK(rod.triangles.size() == 4 * 36 - 4);
  REQUIRE(rod.edges.size() == 2);
  CHECK(rod.edges[0].points.size() == 37);
}

TEST_CASE("a hole between a coarse chord and its arc stays inside the face") {
  const Profile plate(parse_path_data("M10 0 A10 10 0 0 1 -10 0 A10 10 0 0 1 10 0 Z M9.7 2.2 l0.02 0 l0 0.02 Z"));
  CHECK(test::tessellation_fault(extrude(plate, 1), 2) == "");
}

TEST_CASE("a tolerance that would take too many triangles is refused") {
  CHECK(test::refuses([] { tessellate(sphere(1), {.chord = 1e-12}); }, ErrorCode::limit));
  CHECK(test::refuses([] { tessellate(cylinder(1, 1), {.chord = 1e-20}); }, ErrorCode::limit));
  CHECK(test::refuses([] { tessellate(sphere(1), {.chord = 0}); }, ErrorCode::invalid_argument));
}
