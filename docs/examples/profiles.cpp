// The snippets of profiles.md, drawings.md and step-input.md.
#include <brep/brep.hpp>
#include <filesystem>
#include <iostream>

using namespace brep;

namespace {

Profile sketched() {
  Path outline = Path({0, 0}).line_to({40, 0}).tag("base").tangent_arc_to({40, 20}).line_to({0, 20}).close();
  outline = fillet_corner(outline, 0, 3);
  const Profile plate(outline, circular_pattern(circle({46, 10}, 1.5), {40, 10}, 5));

  const Profile upright = plate.on(Frame({0, 5, 0}, {0, -1, 0}));
  return upright.on({});
}

Profile combined_with_others(const Profile& plate) {
  const Profile star = fill(parse_path_data("M10 2 L15 17 L2 8 H18 L5 17 Z"), FillRule::non_zero);
  const Profile pierced = plate - star;

  const Profile rim = offset(plate, 2, {.join = Join::sharp}) - plate;
  const Profile groove = stroke(Path({22, 4}).spline_through({{26, 15}, {31, 8}}), 1.5);
  return pierced + rim - groove;
}

void through_files(const Profile& profile) {
  write(profile, "plate.dxf");
  const Drawing drawing = read_drawing("plate.dxf", {.layers = {"0"}, .gap = 0.01});
  for (const std::string& warning : drawing.warnings) std::cerr << warning << '\n';
  write(extrude(drawing.profile, 3.0), "plate.step");

  const Model model = read_step("plate.step");
  for (const NamedSolid& part : model.parts) {
    const Solid placed = transformed(part.solid, part.placement.to_world());
    std::cout << part.name << ": " << volume(placed) << " mm3\n";
  }
}

void lettering() {
  const Font font("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf");
  const Solid sign = extrude(text("Office\n3b", font, {.size = 20, .alignment = Alignment::centre}), 2.0);
  require_valid(sign);
}

}  // namespace

int main() try {
  through_files(combined_with_others(sketched()));
  if (std::filesystem::exists("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")) lettering();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
