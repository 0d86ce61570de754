#pragma once

#include <array>
#include <brep/core/vector.hpp>

namespace brep {

/// A cubic in Bezier form, for t from 0 to 1, in 2D or 3D.
template <int Dim>
struct CubicBezier {
  std::array<Vec<Dim>, 4> points;

  Vec<Dim> point(double t) const {
    const double s = 1 - t;
    return s * s * s * points[0] + 3 * s * s * t * points[1] + 3 * s * t * t * points[2] + t * t * t * points[3];
  }

  Vec<Dim> derivative(double t) const {
    const double s = 1 - t;
    return 3 * s * s * (points[1] - points[0]) + 6 * s * t * (points[2] - points[1]) +
           3 * t * t * (points[3] - points[2]);
  }

  Vec<Dim> second_derivative(double t) const {
    const Vec<Dim> middle = points[2] - points[1];
    return 6 * (1 - t) * (middle - (points[1] - points[0])) + 6 * t * ((points[3] - points[2]) - middle);
  }
};

using CubicBezier2 = CubicBezier<2>;
using CubicBezier3 = CubicBezier<3>;

}  // namespace brep
