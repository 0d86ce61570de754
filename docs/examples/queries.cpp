// Asks a ring what it weighs, where it is, and for its triangles.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

int main() try {
  const Solid ring = torus(20, 4);
  for (const Problem& problem : validate(ring).problems) std::cout << problem.message << '\n';

  const MassProperties steel = mass_properties(ring, {.density = 7.85e-3});
  std::cout << steel.mass << " g, moments " << steel.principal_moments.transpose() << '\n';

  const bool in_tube = locate(ring, {20, 0, 1}) == Location::inside;
  const std::optional<BoundaryPoint> hit = cast_ray(ring, {0, 0, 0}, {1, 0, 0});  // 16 away.
  const BoundaryPoint nearest = nearest_point(ring, {0, 20, 10});                 // (0, 20, 4).
  std::cout << in_tube << ' ' << hit->distance << ' ' << nearest.point.transpose() << '\n';

  const Tessellation mesh = tessellate(ring, {.chord = 0.01, .angle = degrees(15)});
  std::cout << mesh.triangles.size() << " triangles\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
