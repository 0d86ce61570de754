#include <brep/geometry/continuity.hpp>
#include <brep/geometry/cubic_forms.hpp>
#include <brep/geometry/cubic_queries.hpp>
#include <brep/geometry/spline.hpp>

#include "support/catch.hpp"

namespace brep::test {
namespace {

const std::vector<Vec2> stakes{{0, 0}, {1, 2}, {4, 3}, {9, 1}, {7, -2}};

}  // namespace

TEST_CASE("An interpolating spline passes through its points and is C2, around its closure too") {
  const Closure closure = GENERATE(Closure::open, Closure::closed);
  const NurbsCurve2 spline = interpolating_spline(stakes, {.closure = closure});
  for (std::size_t i = 0; i < stakes.size(); ++i)
    CHECK((spline.point(spline.basis().breaks()[i]) - stakes[i]).norm() < 1e-13);
  if (closure == Closure::closed) {
    CHECK(to_string(continuity(spline, spline)) == "G2 C2");
  } else {
    CHECK(spline.jet(0).second.norm() < 1e-13);
    CHECK(spline.jet(spline.range().high).second.norm() < 1e-13);
  }
}

TEST_CASE("A clamped spline reproduces a cubic polynomial") {
  const auto cubic = [](double t) { return Vec3(t, t * t, t * t * t); };
  const NurbsCurve3 spline = interpolating_spline(
      std::vector{cubic(0), cubic(1), cubic(2), cubic(3)},
      {.spacing = Spacing::uniform, .start_derivative = Vec3(1, 0, 0), .end_derivative = Vec3(1, 6, 27)});
  CHECK((spline.point(1.7) - cubic(1.7)).norm() < 1e-13);
}

TEST_CASE("Uniform Catmull-Rom and B-splines are those of their basis matrices") {
  const std::array<Vec2, 4> four{stakes[0], stakes[1], stakes[2], stakes[3]};
  const NurbsCurve2 through = catmull_rom_spline(stakes, Closure::open, Spacing::uniform);
  CHECK(through.point(1.3).isApprox(from_basis(catmull_rom_basis(), four).point(0.3)));
  CHECK(uniform_bspline(stakes).point(0.3).isApprox(from_basis(bspline_basis(), four).point(0.3)));
  const NurbsCurve2 ring = uniform_bspline(stakes, Closure::closed);
  CHECK(continuity(ring, ring).parametric == 2);
  const NurbsCurve2 centripetal = catmull_rom_spline(stakes, Closure::closed);
  CHECK(continuity(centripetal, centripetal).parametric == 1);
}

TEST_CASE("A fitted spline is within the tolerance with far fewer pieces than points") {
  std::vector<Vec2> points;
  for (int i = 0; i <= 400; ++i) points.emplace_back(i / 40.0, std::sin(i / 40.0));
  const SplineFit<2> fit = fit_spline(points, 1e-4);
  const std::vector<CubicBezier2> pieces = cubic_pieces(fit.curve);
  CHECK(fit.deviation <= 1e-4);
  CHECK(pieces.size() < 60);
  double worst = 0;
  for (std::size_t i = 0; i < points.size(); i += 7) {
    double nearest = 1;
    for (const CubicBezier2& piece : pieces) {
      nearest = std::min(nearest, (piece.point(nearest_parameter(piece, points[i])) - points[i]).norm());
    }
    worst = std::max(worst, nearest);
  }
  CHECK(worst <= fit.deviation * (1 + 1e-9));
}

TEST_CASE("Two quarters of a circle as rational curves join G2") {
  const std::vector weights{1.0, std::sqrt(0.5), 1.0};
  const NurbsCurve2 first(SplineBasis::bezier(2), {{1, 0}, {1, 1}, {0, 1}}, weights);
  const NurbsCurve2 second(SplineBasis::bezier(2), {{0, 1}, {-1, 1}, {-1, 0}}, weights);
  CHECK(to_string(continuity(first, second)) == "G2 C1");
}

TEST_CASE("Splines refuse too few points and repeated ones") {
  CHECK(refuses([] { interpolating_spline(std::vector<Vec2>{{0, 0}}); }, ErrorCode::invalid_argument, "at least 2"));
  CHECK(refuses([] { catmull_rom_spline(std::vector<Vec2>{{0, 0}, {1, 0}, {1, 0}}); }, ErrorCode::invalid_argument,
                "twice"));
}

}  // namespace brep::test
