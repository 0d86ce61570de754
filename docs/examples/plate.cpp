// The first example of the README.
#include <brep/brep.hpp>
#include <iostream>
using namespace brep;

int main() {
  Path outline = Path({0, 0}).line_to({40, 0}).cubic_to({55, 0}, {55, 20}, {40, 20}).line_to({0, 20}).close();
  Solid plate = extrude(Profile(outline, {circle({10, 10}, 4)}), 5.0);
  plate -= translated(cylinder(2, 5), {30, 10, 0});
  std::cout << formula(census(plate)) << ", volume " << volume(plate) << '\n';  // From the curves, not a mesh.
  write(plate, "plate.step");
}
