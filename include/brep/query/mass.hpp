#pragma once

#include <brep/topology/solid.hpp>

// Integrals over the true curves and surfaces, good to 1e-10 of their size. Each function throws Error{degenerate} or
// Error{invalid_solid} for a face whose loops bound no region, and Error{unsupported} for one that is too uneven for
// that, or whose integrals disagree with those around its edges.
namespace brep {

namespace detail {
/// `value` times the identity. Eigen's own would slow the build of every file that includes this one.
Mat3 scalar_matrix(double value);
}  // namespace detail

struct MassOptions {
  double density = 1;  ///< Mass for each unit of volume.
};

/// Later releases may add members. All are zero for an empty solid, but for the axes.
struct MassProperties {
  double volume = 0;
  double area = 0;
  double mass = 0;
  Vec3 centroid{0, 0, 0};
  Mat3 inertia = detail::scalar_matrix(0);         ///< The tensor about the centroid, in the world's axes.
  Vec3 principal_moments{0, 0, 0};                 ///< Its eigenvalues, in rising order.
  Mat3 principal_axes = detail::scalar_matrix(1);  ///< Their unit axes, as the columns of a rotation.
};

/// Throws Error{invalid_argument} unless the density is positive and finite.
MassProperties mass_properties(const Solid& solid, const MassOptions& options = {});

double volume(const Solid& solid);

/// The volume that a shell encloses: negative for a cavity.
double volume(const Solid& solid, Shell shell);

/// Throws Error{degenerate} for a solid without volume.
Vec3 centroid(const Solid& solid);
/// The middle of a planar face's area. Throws Error{precondition} for a curved face.
Vec3 centroid(const Solid& solid, Face face);

double area(const Solid& solid);
double area(const Solid& solid, Face face);

}  // namespace brep
