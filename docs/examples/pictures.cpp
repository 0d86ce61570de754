// A name plate in each kind of picture, and a failed operation drawn on its input.
#include <brep/brep.hpp>
#include <filesystem>
#include <iostream>

using namespace brep;

namespace {

Solid make_name_plate() {
  const Profile blank(rounded_rectangle({-42, -15}, {42, 15}, 6), {circle({-35, 0}, 2.5), circle({35, 0}, 2.5)});
  Solid plate = extrude(blank, 3);
  const std::filesystem::path font = "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf";
  if (!exists(font)) return plate;
  const Profile letters = text("brep", Font(font), {.size = 21, .alignment = Alignment::centre});
  return plate + translated(extrude(letters, 2), {0, -5.5, 3});
}

void draw_plate(const Solid& plate) {
  const Face letter = nearest_point(plate, {20, 0, 9}).face;
  view(plate, "name-plate.png", {.from = {0.35, -1, 1.1}, .width = 1000, .height = 560});
  view(plate, "name-plate.svg", {.width = 720, .height = 440, .highlights = {{letter}}});
  view(plate, "name-plate.html", {.title = "Name plate"});
}

void draw_failure() {
  Solid part = prism(10, 6, 6);
  try {
    drag(part, part.at<Vertex>(7), {0, 0, 3});
  } catch (const Error& error) {
    std::cout << to_string(error.code()) << ": " << error.what() << '\n';
    view(part, error, "error.png", {.width = 720, .height = 480});
  }
}

}  // namespace

int main() try {
  draw_plate(make_name_plate());
  draw_failure();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
