#include <brep/geometry/cubic_forms.hpp>
#include <brep/geometry/patch.hpp>

#include "support/catch.hpp"

namespace brep::test {
namespace {

BezierPatch wavy_patch(double x = 0) {
  BezierPatch patch;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      const Vec2 at(x + static_cast<double>(i), static_cast<double>(j));
      patch.points[i][j] = {at.x(), at.y(), std::sin(at.x() + 2 * at.y())};
    }
  }
  return patch;
}

}  // namespace

TEST_CASE("A patch is S M G M^T T^T in its Bezier and its Hermite form") {
  const BezierPatch patch = wavy_patch();
  const Vec2 uv(0.3, 0.8);
  for (const auto& [basis, geometry] :
       {std::pair(bezier_basis(), patch.points), std::pair(hermite_basis(), to_hermite(patch).geometry)}) {
    Vec3 sum = Vec3::Zero();
    for (std::size_t i = 0; i < 16; ++i) {
      sum +=
          blending_functions(basis, uv.x())[i / 4] * blending_functions(basis, uv.y())[i % 4] * geometry[i / 4][i % 4];
    }
    CHECK(sum.isApprox(patch.point(uv)));
  }
  CHECK(to_bezier(to_hermite(patch)).point(uv).isApprox(patch.point(uv)));
  CHECK(to_nurbs(patch).jet(uv).duv.isApprox(patch.jet(uv).duv));
  CHECK(subdivide(patch)[2].point({0.6, 0.6}).isApprox(patch.point(uv)));
}

TEST_CASE("A patch has a normal along a collapsed edge") {
  BezierPatch dome;
  const std::array<Vec2, 4> quarter{Vec2(1, 0), Vec2(1, 0.55), Vec2(0.55, 1), Vec2(0, 1)};
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) dome.points[i][j] << quarter[i] * quarter[j].x(), quarter[j].y();
  }
  for (const double u : {0.0, 0.4, 1.0}) CHECK(dome.normal({u, 1}).isApprox(Vec3::UnitZ()));
}

TEST_CASE("Patches are made C0, G1, C1 and C2 across a side, and reported so") {
  const BezierPatch left = wavy_patch();
  BezierPatch right = wavy_patch(3.5);
  for (auto& row : right.points) std::ranges::reverse(row);
  const auto join = [&](ContinuityGoal goal) {
    make_continuous(left, PatchSide::u_high, right, PatchSide::u_low, goal);
    return to_string(continuity(left, PatchSide::u_high, right, PatchSide::u_low));
  };
  CHECK(to_string(continuity(left, PatchSide::u_high, right, PatchSide::u_low)) == "not joined");
  CHECK(join(ContinuityGoal::c0) == "G0 C0");
  CHECK(join(ContinuityGoal::g1) == "G1 C0");
  CHECK(join(ContinuityGoal::c1) == "G1 C1");
  CHECK(join(ContinuityGoal::c2) == "G2 C2");
}

TEST_CASE("Patches with one tangent plane are G1 though their rows are not collinear") {
  const BezierPatch left = wavy_patch();
  BezierPatch flat_left = left;
  BezierPatch flat_right = wavy_patch(3);
  for (std::size_t j = 0; j < 4; ++j) {
    flat_left.points[2][j].z() = flat_left.points[3][j].z() = 0;
    flat_right.points[0][j].z() = flat_right.points[1][j].z() = 0;
    flat_right.points[1][j].y() += 0.3;
  }
  CHECK(to_string(continuity(flat_left, PatchSide::u_high, flat_right, PatchSide::u_low)) == "G1 C0");
}

}  // namespace brep::test
