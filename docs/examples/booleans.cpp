// A flange, a pipe tee and a pillow block, made with Booleans and features, then cut and measured.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

Solid make_tee() {
  const auto crossed = [](double radius) {
    const Solid run = rotated(translated(cylinder(radius, 90), {0, 0, -45}), {0, 1, 0}, degrees(90));
    return run + cylinder(radius, 45);
  };
  Solid tee = crossed(16);
  const Solid collar = translated(cylinder(20, 12), {0, 0, 33});
  tee += circular_pattern(rotated(collar, {0, 1, 0}, degrees(-90)), {{0, 0, 0}, {0, 1, 0}}, 3, degrees(180));
  tee -= crossed(13);
  return tee;
}

Solid make_flange() {
  Solid flange = cylinder(50, 12);
  const Frame top = workplane(flange, the_face(flange, topmost(Axis::z)));
  flange += translated(cone(26, 21, 18), {0, 0, 12});
  const std::vector<Vec2> bolts = circular_pattern(Vec2(38, 0), {0, 0}, 6);
  flange = drill(flange, top, bolts, {.diameter = 9, .counterbore = Counterbore{15, 5}, .tag = "bolt"});
  flange = drill(flange, top.at({0, 0, 30}), {{0, 0}}, {.diameter = 30, .countersink = Countersink{35}});
  return flange;
}

Solid make_pillow_block() {
  Solid block = extrude(Profile(rounded_rectangle({-55, -17}, {55, 17}, 8)), 10);
  const Frame base = workplane(block, the_face(block, named(Role::end_cap)));
  const Frame front = xz_plane().at({0, 13, 0});
  const Path arch = Path({26, 10}).line_to({26, 32}).arc_to({-26, 32}, 26).line_to({-26, 10}).close();
  block = pad(block, Profile(arch).on(front), 26);
  block -= tagged(extrude(Profile(circle({0, 32}, 16)).on(front), 26), "bore");
  block = pocket(block, Profile({slot({-45, 0}, {-38, 0}, 10), slot({38, 0}, {45, 0}, 10)}).on(base), through_all);

  const Frame above = base.at({0, 0, 62});
  block += translated(cylinder(7, 10), {0, 0, 52});
  block = pocket(block, Profile(circle({0, 0}, 3)).on(above), the_face(block, named("bore")));
  return block;
}

void select_from(const Solid& flange) {
  const std::vector<Face> seats = faces(flange, named("bolt") & facing({0, 0, 1}));
  const Edge neck = the_edge(flange, with_convexity(Convexity::concave) & topmost(Axis::z));
  std::cout << seats.size() << " bolt seats around a neck of " << length(flange, neck) << '\n';
}

void cut_and_measure(const Solid& block) {
  const Split halves = split(block, Frame({0, 0, 32}, {0, 0, 1}));
  write(section(block, xz_plane()), "pillow-block.dxf");
  const Solid shaft = extrude(Profile(circle({0, 32}, 15.9)).on(xz_plane().at({0, 40, 0})), 80);
  const Clearance gap = clearance(block, shaft);
  std::cout << "a cap of " << volume(halves.outside) << ", and " << gap.distance << " around the shaft\n";
}

}  // namespace

int main() try {
  const Solid flange = make_flange();
  const Solid tee = make_tee();
  const Solid block = make_pillow_block();
  for (const Solid* part : {&flange, &tee, &block}) require_valid(*part);
  select_from(flange);
  cut_and_measure(block);
  view(translated(flange, {-115, 0, 0}) + translated(tee, {0, 0, 20}) + translated(block, {120, 0, 0}), "booleans.png",
       {.from = {0.45, -1, 0.75}, .width = 1200, .height = 480});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
