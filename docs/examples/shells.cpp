// A bottle and an enclosure, hollowed with shell(), and a bracket that is changed by local edits.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

Solid make_bottle() {
  const Path outline = Path({0, 0})
                           .line_to({24, 0})
                           .cubic_to({28, 0}, {30, 2}, {30, 6})
                           .line_to({30, 60})
                           .cubic_to({30, 85}, {11, 80}, {11, 100})
                           .line_to({11, 112})
                           .line_to({0, 112})
                           .close();
  const Solid blank = revolve(Profile(outline).on(xz_plane()), degrees(360));
  Solid bottle = shell(blank, faces(blank, topmost(Axis::z)), 1.5);
  std::cout << "the bottle holds " << (volume(blank) - volume(bottle)) / 1000 << " ml\n";
  return bottle;
}

Solid make_enclosure() {
  Solid body = box({90, 60, 25});
  body = fillet(body, edges(body, along({0, 0, 1})), 8);
  body = fillet(body, edges(body, bottommost(Axis::z)), 4);
  Solid enclosure = shell(body, faces(body, topmost(Axis::z)), 2);
  const Face floor = the_face(enclosure, named(Role::offset) & facing({0, 0, 1}));
  const Frame plane = workplane(enclosure, floor);
  const std::vector<Vec2> screws = {{14, 14}, {76, 14}, {76, 46}, {14, 46}};
  for (const Vec2& screw : screws) enclosure = pad(enclosure, Profile(circle(screw, 4)).on(plane), 16);
  enclosure = drill(enclosure, plane.at({0, 0, 18}), screws, {.diameter = 3, .depth = 12});
  return enclosure;
}

Solid make_bracket() {
  Solid bracket = box({60, 40, 8}) + translated(tagged(cylinder(9, 22), "boss"), {20, 20, 8});
  bracket -= translated(tagged(cylinder(4, 8), "hole"), {48, 12, 0});
  bracket -= translated(tagged(box({6, 40, 3}), "slot"), {35, 0, 5});

  bracket = move_faces(bracket, faces(bracket, named("hole")), {0, 8, 0});
  bracket = offset_faces(bracket, faces(bracket, named("hole")), -1);
  bracket = draft_faces(bracket, faces(bracket, with_radius(9)), Frame().at({0, 0, 8}), degrees(5));
  bracket = remove_faces(bracket, faces(bracket, named("slot")));
  return bracket;
}

void show_refusal() {
  const Solid slab = box({40, 10, 20});
  try {
    shell(slab, faces(slab, topmost(Axis::z)), 6);
  } catch (const Error& error) {
    std::cout << error.what() << '\n';
  }
}

}  // namespace

int main() try {
  const Solid bottle = make_bottle();
  const Solid enclosure = make_enclosure();
  const Solid bracket = make_bracket();
  for (const Solid* part : {&bottle, &enclosure, &bracket}) require_valid(*part);
  show_refusal();
  const Solid half = split(bottle, Frame({0, 0, 0}, {0.45, -1, 0})).inside;
  view(translated(half, {-60, 0, 0}) + enclosure + translated(bracket, {115, 25, 0}), "shells.png",
       {.from = {0.45, -1, 0.75}, .width = 1200, .height = 560});
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
