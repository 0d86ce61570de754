// Cubics, splines, patches and quadrics, without a solid.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

void cubics() {
  const CubicBezier2 cam = to_bezier(CubicHermite2{{0, 0}, {40, 10}, {60, 0}, {60, 0}});
  const double halfway = parameter_at_length(cam, length(cam) / 2);
  const CubicHalves<2> halves = split(cam, halfway);
  std::cout << to_string(continuity(halves.before, halves.after)) << '\n';  // G2 C3
  std::cout << inflections(cam).front() << '\n';                            // 0.5
  std::cout << flatten(cam, 0.01).size() << " points\n";
}

void splines() {
  const std::vector<Vec2> stations{{0, 0}, {10, 6}, {30, 8}, {60, 5}, {100, 0}};
  const NurbsCurve2 camber = interpolating_spline(stations, {.start_derivative = Vec2(0, 1)});
  for (const CubicBezier2& piece : cubic_pieces(camber)) std::cout << length(piece) << '\n';
}

void joins() {
  CubicBezier2 first{{Vec2(0, 0), Vec2(1, 2), Vec2(3, 2), Vec2(4, 0)}};
  CubicBezier2 second{{Vec2(4, 0), Vec2(6, 1), Vec2(7, 1), Vec2(9, 0)}};
  const int moved = make_continuous(first, second, ContinuityGoal::c2);  // 2
  std::cout << moved << " points moved: " << to_string(continuity(first, second)) << '\n';
}

// A quarter of a dome of radius 10, with its top side collapsed.
BezierPatch quarter_dome(int quarter) {
  const std::array<Vec2, 4> arc{Vec2(1, 0), Vec2(1, 0.55), Vec2(0.55, 1), Vec2(0, 1)};
  const Eigen::Rotation2Dd turn(quarter * std::numbers::pi / 2);
  BezierPatch patch;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) patch.points[i][j] << turn * arc[i] * 10 * arc[j].x(), 10 * arc[j].y();
  }
  return patch;
}

Solid united_shells(const PatchSet& set) {
  Solid whole;
  for (const PatchSet& shell : shells(set)) whole += sew(shell, {.openings = Openings::cap});
  return whole;
}

void patches() {
  const PatchSet dome{{quarter_dome(0), quarter_dome(1), quarter_dome(2), quarter_dome(3)}};
  std::cout << census(dome).free_edges.size() << " free edges\n";  // 4
  const Solid knob = sew(dome, {.openings = Openings::cap});
  std::cout << volume(knob) << " = " << volume(united_shells(dome)) << ", " << tessellate(dome, 0.05).triangles.size()
            << " triangles\n";
}

void quadrics() {
  const Quadric dish(std::array<double, 10>{1, 1, 0, 0, 0, 0, 0, 0, -50, 0});  // x^2 + y^2 = 100 z
  std::cout << to_string(classify(dish)) << '\n';                              // elliptic_paraboloid
  std::cout << intersect_ray(dish, {20, 0, 10}, {0, 0, -1}).front() << '\n';   // 6
}

}  // namespace

int main() try {
  cubics();
  splines();
  joins();
  patches();
  quadrics();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
