#pragma once

#include <brep/geometry/cubic.hpp>

// A cubic is Q(t) = T M G for t from 0 to 1, with T = [t^3 t^2 t 1], a basis matrix M and four points or vectors G.
namespace brep {

/// A cubic by its ends and its derivatives there: G = (start, end, start_derivative, end_derivative).
template <int Dim>
struct CubicHermite {
  Vec<Dim> start;
  Vec<Dim> end;
  Vec<Dim> start_derivative;
  Vec<Dim> end_derivative;
};

/// A cubic by its coefficients of t^3, t^2, t and 1, in that order.
template <int Dim>
struct CubicPower {
  std::array<Vec<Dim>, 4> coefficients;

  /// By Horner's rule.
  Vec<Dim> point(double t) const {
    return ((coefficients[0] * t + coefficients[1]) * t + coefficients[2]) * t + coefficients[3];
  }
};

using CubicHermite2 = CubicHermite<2>;
using CubicHermite3 = CubicHermite<3>;
using CubicPower2 = CubicPower<2>;
using CubicPower3 = CubicPower<3>;

/// The classic basis matrices. The last two are those of one piece of a uniform spline.
Mat4 bezier_basis();
Mat4 hermite_basis();
Mat4 bspline_basis();
Mat4 catmull_rom_basis();

/// T M: the weights of the four entries of G at `t`.
std::array<double, 4> blending_functions(const Mat4& basis, double t);

/// The same curve with the same parameter in another form.
template <int Dim>
CubicBezier<Dim> to_bezier(const CubicHermite<Dim>& cubic);
template <int Dim>
CubicBezier<Dim> to_bezier(const CubicPower<Dim>& cubic);
template <int Dim>
CubicHermite<Dim> to_hermite(const CubicBezier<Dim>& cubic);
template <int Dim>
CubicPower<Dim> to_power(const CubicBezier<Dim>& cubic);

/// The cubic T M G.
template <int Dim>
CubicBezier<Dim> from_basis(const Mat4& basis, const std::array<Vec<Dim>, 4>& geometry);

/// The G for which T M G is `cubic`. Throws Error{invalid_argument} unless the basis is invertible.
template <int Dim>
std::array<Vec<Dim>, 4> to_basis(const Mat4& basis, const CubicBezier<Dim>& cubic);

}  // namespace brep
