// A bracket, a helical gear, a vase, a duct, a handle and a spring, and an assembly of some of them in STEP.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

Solid make_bracket() {
  const Path outline = rounded_polygon({{0, 0}, {60, 0}, {60, 14}, {14, 14}, {14, 50}, {0, 50}}, 4);
  const Profile plate(outline, {slot({30, 7}, {50, 7}, 5), circle({7, 42}, 3)});
  Solid bracket = extrude(plate, 8, {.draft = degrees(2)});
  return bracket;
}

Solid make_gear() {
  const int teeth = 18;
  const auto at = [](double radius, double tooth) {
    const double angle = 2 * std::numbers::pi * tooth / teeth;
    return Vec2(radius * std::cos(angle), radius * std::sin(angle));
  };
  Path rim(at(16, 0));
  for (int i = 0; i < teeth; ++i) {
    rim.quadratic_to(at(18, i + 0.02), at(20, i + 0.2)).arc_to(at(20, i + 0.4), 20);
    rim.quadratic_to(at(18, i + 0.58), at(16, i + 0.6)).arc_to(at(16, i + 1), 16);
  }
  SweptSolid gear = extrude(Profile(rim.close(), {circle({0, 0}, 4)}), 10, {.twist = degrees(15)});
  std::cout << "the flanks are within " << gear.deviation() << '\n';
  return gear;
}

Solid make_vase() {
  Path wall = Path({0, 0}).line_to({25, 0}).cubic_to({55, 40}, {5, 80}, {24, 120}).line_to({21, 120});
  wall.cubic_to({2, 80}, {51, 40}, {23, 3}).line_to({0, 3}).close();
  Solid vase = revolve(Profile(wall).on(xz_plane()));
  return vase;
}

Solid make_duct() {
  const Profile inlet(rectangle({-30, -20}, {30, 20}));
  const Profile outlet = Profile(circle({0, 0}, 15)).on(Frame({10, 0, 60}, {0.3, 0, 1}));
  Solid duct = loft({inlet, outlet});
  return duct;
}

Solid make_handle() {
  const Path bow =
      Path({0, 0}).line_to({0, 20}).tangent_arc_to({10, 30}).line_to({70, 30}).tangent_arc_to({80, 20}).line_to(
          {80, 0});
  Solid handle = pipe(Profile(circle({0, 0}, 4)), Spine(bow, xz_plane()));
  return handle;
}

Solid make_spring() {
  const Profile wire = Profile(circle({10, 0}, 1)).on(xz_plane());
  Solid spring = pipe(wire, Helix{.pitch = 5, .turns = 6});
  return spring;
}

Solid make_by_steps() {
  Lamina sheet = lamina(Profile(regular_polygon({0, 0}, 10, 6)));
  sweep_face(sheet.solid, sheet.fronts[0], {0, 0, 5});
  return sheet.solid;
}

void write_files(const Solid& gear, const Solid& bracket) {
  write_step(gear, "gear.step");

  const std::vector<NamedSolid> parts{
      {.name = "bracket", .solid = bracket, .colour = Colour{0.2, 0.4, 0.8}},
      {.name = "gear", .solid = gear, .placement = Frame({7, 42, 9}, {0, 0, 1})},
  };
  write_step(parts, "drive.step");
}

void draw_parts() {
  const auto at = [](double x, double y, double z = 0) { return Frame().at({x, y, z}); };
  const std::vector<NamedSolid> parts{
      {"vase", scaled(make_vase(), 0.6), at(-32, 42), Colour{0.86, 0.52, 0.36}},
      {"bracket", make_bracket(), at(8, 12), Colour{0.50, 0.64, 0.82}},
      {"gear", make_gear(), at(-22, -22), Colour{0.88, 0.74, 0.40}},
      {"spring", make_spring(), at(88, 48, 1), Colour{0.74, 0.77, 0.80}},
      {"duct", scaled(make_duct(), 0.55), at(36, 82), Colour{0.50, 0.72, 0.64}},
  };
  view(parts, "parts.png", {.from = {0.45, -1.1, 0.7}, .width = 1400, .height = 800});
}

}  // namespace

int main() try {
  const Solid cam = translated(rotated(scaled(cylinder(10, 4), {1.5, 1, 1}), {0, 0, 1}, degrees(30)), {5, 0, 0});
  const std::vector<Solid> solids{make_gear(),   make_bracket(), make_vase(),     make_duct(),
                                  make_handle(), make_spring(),  make_by_steps(), cam};
  for (const Solid& solid : solids) {
    require_valid(solid);
    std::cout << to_string(census(solid)) << ", volume " << volume(solid) << '\n';
  }
  write_files(solids[0], solids[1]);
  draw_parts();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
