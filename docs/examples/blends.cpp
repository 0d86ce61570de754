// Rounds and bevels three parts.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

Solid make_bracket() {
  const Path outline = Path({0, 0}).line_to({50, 0}).line_to({50, 8}).line_to({8, 8}).line_to({8, 40}).line_to({0, 40});
  Solid bracket = extrude(Profile(Path(outline).close()), 30);
  const Filter valley = with_convexity(Convexity::concave);
  bracket = fillet(bracket, {{edges(bracket, valley), 8}, {edges(bracket, !valley), 2}});
  return bracket;
}

Solid make_tee() {
  Solid tee = rotated(translated(cylinder(16, 70), {0, 0, -35}), {0, 1, 0}, degrees(90)) + cylinder(11, 36);
  tee = fillet(tee, edges(tee, with_convexity(Convexity::concave)), 5);
  return tee;
}

Solid make_bush() {
  Solid bush = cylinder(20, 6) + cylinder(13, 30) - cylinder(8, 30);
  const Face shank = the_face(bush, of_kind(SurfaceKind::cylinder) & with_radius(13));
  const Edge tip = the_edge(bush, belonging_to(shank) & topmost(Axis::z));
  bush = chamfer(bush, {tip}, DistanceAndAngle{.face = shank, .distance = 5, .angle = degrees(20)});
  bush = chamfer(bush, edges(bush, of_kind(CurveKind::circle) & with_radius(8)), 1);
  return bush;
}

void ask_too_much() {
  const Solid plate = box({40, 30, 5});
  try {
    fillet(plate, edges(plate, topmost(Axis::z)), 6);
  } catch (const Error& error) {
    std::cout << error.what() << '\n';
  }
}

}  // namespace

int main() try {
  ask_too_much();
  const Solid parts = translated(make_bracket(), {-105, -20, 0}) + translated(make_tee(), {0, 0, 16}) +
                      translated(make_bush(), {72, 0, 0});
  require_valid(parts);
  view(parts, "blends.png", {.from = {0.45, -1, 0.75}, .width = 1200, .height = 480});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
