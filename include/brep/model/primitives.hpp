#pragma once

#include <brep/topology/solid.hpp>

// Each throws Error{invalid_argument} for a size that is not above the default tolerance, and Error{limit} for one
// beyond 1e7.
namespace brep {

/// From the origin to the corner `size`.
Solid box(const Vec3& size);

/// The box of `size` with its top cut back to `top_length` along x, so that a slope faces +x.
Solid wedge(const Vec3& size, double top_length = 0);

/// These three stand on z = 0 around the z axis. A cone's top or bottom radius may be 0. A prism has its corners at
/// `radius`, the first along x, and from 3 to a million sides.
Solid cylinder(double radius, double height);
Solid cone(double radius, double top_radius, double height);
Solid prism(double radius, int sides, double height);

/// These are centred on the origin. A torus lies around z; it throws Error{self_intersection} if its tube is the
/// wider.
Solid sphere(double radius);
Solid ellipsoid(const Vec3& radii);
Solid torus(double radius, double tube_radius);

enum class Platonic : unsigned char { tetrahedron, cube, octahedron, dodecahedron, icosahedron };

/// With its corners at `radius` from the origin.
Solid platonic_solid(Platonic kind, double radius);

}  // namespace brep
