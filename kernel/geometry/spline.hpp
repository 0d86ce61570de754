#pragma once

#include <array>
#include <brep/geometry/nurbs.hpp>

#include "core/math.hpp"

// The arithmetic of B-splines that curves and surfaces share.
namespace brep::detail {

/// The basis functions that are not zero at one parameter, with their first two derivatives.
struct BasisValues {
  std::size_t first = 0;  ///< The index of the first of them.
  std::size_t count = 0;
  std::array<std::array<double, SplineBasis::max_degree + 1>, 3> derivative;
};

/// Fills the derivatives from 0 to `order`.
BasisValues basis_values(const SplineBasis& basis, double t, std::size_t order);

/// A control point times its weight, followed by the weight.
using Weighted = Eigen::Vector4d;

inline Weighted weighted(const Vec3& point, double weight) {
  return {weight * point.x(), weight * point.y(), weight * point.z(), weight};
}
inline Vec3 unweighted(const Weighted& point) { return point.head<3>() / point.w(); }

/// The index of the last knot that starts a piece and is not above `t`.
std::size_t piece_index(const SplineBasis& basis, double t);

/// The blossom of the piece that starts at knot `piece`: de Boor's scheme with `argument(level)` at each level.
template <class Control, class Argument>
Weighted blossom(const SplineBasis& basis, std::size_t piece, const Control& control, const Argument& argument) {
  const auto degree = static_cast<std::size_t>(basis.degree());
  const std::vector<double>& knots = basis.knots();
  std::array<Weighted, SplineBasis::max_degree + 1> work;
  for (std::size_t i = 0; i <= degree; ++i) work[i] = control(piece - degree + i);
  for (std::size_t level = 0; level < degree; ++level) {
    const double t = argument(level);
    for (std::size_t i = degree; i > level; --i) {
      const double low = knots[piece - degree + i];
      const double share = (t - low) / (knots[piece + i - level] - low);
      work[i] = (1 - share) * work[i - 1] + share * work[i];
    }
  }
  return work[degree];
}

/// The Bezier control points, over `part`, of the polynomial piece that holds the middle of `part`.
/// `control(i)` gives the spline's control point i.
template <class Control>
SmallVector<Weighted, 10> bezier_points(const SplineBasis& basis, Interval part, const Control& control) {
  const auto degree = static_cast<std::size_t>(basis.degree());
  const std::size_t piece = piece_index(basis, part.middle());
  const double* knots = &basis.knots()[piece - degree];
  SmallVector<Weighted, 10> points(degree + 1);
  for (std::size_t i = 0; i <= degree; ++i) points[i] = control(piece - degree + i);
  // De Boor's scheme at one end leaves the points that have that end for all their knots on its side.
  if (knots[1] != part.low || knots[degree] != part.low) {
    for (std::size_t level = 1; level <= degree; ++level) {
      for (std::size_t i = 0; i + level <= degree; ++i) {
        const double share = (part.low - knots[i + level]) / (knots[degree + i + 1] - knots[i + level]);
        points[i] = (1 - share) * points[i] + share * points[i + 1];
      }
    }
  }
  if (knots[degree + 1] != part.high || knots[2 * degree] != part.high) {
    for (std::size_t level = 1; level <= degree; ++level) {
      for (std::size_t i = degree; i >= level; --i) {
        const double share = (part.high - part.low) / (knots[degree + i - level + 1] - part.low);
        points[i] = (1 - share) * points[i - 1] + share * points[i];
      }
    }
  }
  return points;
}

/// The ends of `range` with the distinct knots between them.
SmallVector<double> breaks_within(const SplineBasis& basis, Interval range);

inline Weighted control_point(const NurbsCurve3& curve, std::size_t i) {
  return weighted(curve.points()[i], curve.weights().empty() ? 1 : curve.weights()[i]);
}

inline Weighted control_point(const NurbsSurface& surface, std::size_t i, std::size_t j) {
  const std::size_t at = i * surface.v_basis().size() + j;
  return weighted(surface.points()[at], surface.weights().empty() ? 1 : surface.weights()[at]);
}

/// Throws unless there are `count` finite points and no weights or as many positive ones. Drops equal weights.
template <int Dim>
void check_control_points(std::size_t count, const std::vector<Vec<Dim>>& points, std::vector<double>& weights);

}  // namespace brep::detail
