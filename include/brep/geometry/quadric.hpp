#pragma once

#include <array>
#include <brep/core/vector.hpp>
#include <string_view>
#include <vector>

namespace brep {

/// The points where a x^2 + b y^2 + c z^2 + 2d xy + 2e yz + 2f xz + 2g x + 2h y + 2j z + k is zero, which is
/// P^T Q P for P = (x, y, z, 1) and a symmetric matrix Q.
class Quadric {
 public:
  /// From (a, b, c, d, e, f, g, h, j, k), or from a matrix, of which only the symmetric part counts.
  /// Each throws Error{invalid_argument} if a value is not finite or all are zero.
  explicit Quadric(const std::array<double, 10>& coefficients);
  explicit Quadric(const Mat4& matrix);

  const Mat4& matrix() const { return matrix_; }
  std::array<double, 10> coefficients() const;

  /// The value of the polynomial, whose sign tells the two sides apart.
  double value(const Vec3& point) const;

  /// The unit normal, towards positive values. Throws Error{degenerate} where there is none, as at a cone's apex.
  Vec3 normal(const Vec3& point) const;

 private:
  Mat4 matrix_;
};

/// The real points of a quadric, up to an affine map.
enum class QuadricKind : unsigned char {
  ellipsoid,
  hyperboloid_of_one_sheet,
  hyperboloid_of_two_sheets,
  cone,
  elliptic_paraboloid,
  hyperbolic_paraboloid,
  elliptic_cylinder,
  hyperbolic_cylinder,
  parabolic_cylinder,
  crossing_planes,
  parallel_planes,
  plane,
  line,
  point,
  empty,
};

std::string_view to_string(QuadricKind kind);

/// Terms that are no more than the rounding of the others count as zero.
QuadricKind classify(const Quadric& quadric);

/// The image under an affine map. Throws Error{invalid_argument} unless that is invertible.
Quadric transformed(const Quadric& quadric, const Transform& map);

/// The t >= 0, in rising order, at which origin + t direction is on the quadric. A tangent ray gives one, and a ray
/// that lies in the quadric gives only 0. Throws Error{invalid_argument} if the direction is zero.
std::vector<double> intersect_ray(const Quadric& quadric, const Vec3& origin, const Vec3& direction);

}  // namespace brep
