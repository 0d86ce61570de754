#include <brep/geometry/cubic_forms.hpp>

#include "core/arguments.hpp"
#include "core/math.hpp"

namespace brep {
namespace {

template <int Dim>
std::array<Vec<Dim>, 4> basis_product(const Mat4& matrix, const std::array<Vec<Dim>, 4>& column) {
  std::array<Vec<Dim>, 4> product;
  Eigen::Index row = 0;
  for (Vec<Dim>& entry : product) {
    entry = matrix(row, 0) * column[0] + matrix(row, 1) * column[1] + matrix(row, 2) * column[2] +
            matrix(row, 3) * column[3];
    ++row;
  }
  return product;
}

}  // namespace

Mat4 bezier_basis() { return Mat4{{-1, 3, -3, 1}, {3, -6, 3, 0}, {-3, 3, 0, 0}, {1, 0, 0, 0}}; }
Mat4 hermite_basis() { return Mat4{{2, -2, 1, 1}, {-3, 3, -2, -1}, {0, 0, 1, 0}, {1, 0, 0, 0}}; }
Mat4 bspline_basis() { return Mat4{{-1, 3, -3, 1}, {3, -6, 3, 0}, {-3, 0, 3, 0}, {1, 4, 1, 0}} / 6; }
Mat4 catmull_rom_basis() { return Mat4{{-1, 3, -3, 1}, {2, -5, 4, -1}, {-1, 0, 1, 0}, {0, 2, 0, 0}} / 2; }

std::array<double, 4> blending_functions(const Mat4& basis, double t) {
  const Eigen::RowVector4d weights = Eigen::RowVector4d(t * t * t, t * t, t, 1) * basis;
  return {weights[0], weights[1], weights[2], weights[3]};
}

template <int Dim>
CubicBezier<Dim> to_bezier(const CubicHermite<Dim>& cubic) {
  detail::require_all_finite("to_bezier", "an end or a derivative",
                             std::array{cubic.start, cubic.end, cubic.start_derivative, cubic.end_derivative});
  return {{cubic.start, cubic.start + cubic.start_derivative / 3, cubic.end - cubic.end_derivative / 3, cubic.end}};
}

template <int Dim>
CubicBezier<Dim> to_bezier(const CubicPower<Dim>& cubic) {
  detail::require_all_finite("to_bezier", "a coefficient", cubic.coefficients);
  const auto& [a, b, c, d] = cubic.coefficients;
  return {{d, d + c / 3, d + (2 * c + b) / 3, d + (c + b + a)}};
}

template <int Dim>
CubicHermite<Dim> to_hermite(const CubicBezier<Dim>& cubic) {
  detail::require_all_finite("to_hermite", "a control point", cubic.points);
  return {cubic.points[0], cubic.points[3], cubic.derivative(0), cubic.derivative(1)};
}

template <int Dim>
CubicPower<Dim> to_power(const CubicBezier<Dim>& cubic) {
  detail::require_all_finite("to_power", "a control point", cubic.points);
  const auto& p = cubic.points;
  return {{(p[3] - p[0]) + 3 * (p[1] - p[2]), cubic.second_derivative(0) / 2, cubic.derivative(0), p[0]}};
}

template <int Dim>
CubicBezier<Dim> from_basis(const Mat4& basis, const std::array<Vec<Dim>, 4>& geometry) {
  return to_bezier(CubicPower<Dim>{basis_product<Dim>(basis, geometry)});
}

template <int Dim>
std::array<Vec<Dim>, 4> to_basis(const Mat4& basis, const CubicBezier<Dim>& cubic) {
  detail::require_all_finite("to_basis", "an entry of the basis", basis.reshaped());
  // The product of the rows' lengths bounds the determinant, so this test does not depend on their scales.
  if (!(std::abs(basis.determinant()) > detail::rounding * basis.rowwise().norm().prod())) {
    detail::fail(ErrorCode::invalid_argument, "to_basis: the basis matrix is not invertible");
  }
  return basis_product<Dim>(basis.inverse(), to_power(cubic).coefficients);
}

template CubicBezier2 to_bezier(const CubicHermite2&);
template CubicBezier3 to_bezier(const CubicHermite3&);
template CubicBezier2 to_bezier(const CubicPower2&);
template CubicBezier3 to_bezier(const CubicPower3&);
template CubicHermite2 to_hermite(const CubicBezier2&);
template CubicHermite3 to_hermite(const CubicBezier3&);
template CubicPower2 to_power(const CubicBezier2&);
template CubicPower3 to_power(const CubicBezier3&);
template CubicBezier2 from_basis<2>(const Mat4&, const std::array<Vec2, 4>&);
template CubicBezier3 from_basis<3>(const Mat4&, const std::array<Vec3, 4>&);
template std::array<Vec2, 4> to_basis(const Mat4&, const CubicBezier2&);
template std::array<Vec3, 4> to_basis(const Mat4&, const CubicBezier3&);

}  // namespace brep
