#include "core/arguments.hpp"
#include "geometry/spline.hpp"

namespace brep {
namespace {

// The curve whose control point k is the blend, by `across`, of `control(k, i)`.
template <class Control>
NurbsCurve3 blended_rows(const SplineBasis& along, const detail::BasisValues& across, bool rational,
                         const Control& control) {
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (std::size_t k = 0; k < along.size(); ++k) {
    detail::Weighted sum = detail::Weighted::Zero();
    for (std::size_t i = 0; i < across.count; ++i) sum += across.derivative[0][i] * control(k, across.first + i);
    points.push_back(detail::unweighted(sum));
    if (rational) weights.push_back(sum.w());
  }
  return {along, std::move(points), std::move(weights)};
}

}  // namespace

NurbsSurface::NurbsSurface(SplineBasis u, SplineBasis v, std::vector<Vec3> points, std::vector<double> weights)
    : u_(std::move(u)), v_(std::move(v)), points_(std::move(points)), weights_(std::move(weights)) {
  detail::check_control_points(u_.size() * v_.size(), points_, weights_);
}

Vec3 NurbsSurface::point(const Vec2& uv) const {
  const detail::BasisValues u = detail::basis_values(u_, uv.x(), 0);
  const detail::BasisValues v = detail::basis_values(v_, uv.y(), 0);
  detail::Weighted sum = detail::Weighted::Zero();
  for (std::size_t i = 0; i < u.count; ++i) {
    for (std::size_t j = 0; j < v.count; ++j) {
      sum += u.derivative[0][i] * v.derivative[0][j] * detail::control_point(*this, u.first + i, v.first + j);
    }
  }
  return detail::unweighted(sum);
}

[[gnu::flatten]] SurfaceJet NurbsSurface::jet(const Vec2& uv) const {
  using detail::Weighted;
  const detail::BasisValues u = detail::basis_values(u_, uv.x(), 2);
  const detail::BasisValues v = detail::basis_values(v_, uv.y(), 2);
  // Sums about a near point keep the derivatives accurate far from the origin.
  const Vec3& near = points_[u.first * v_.size() + v.first];
  const Weighted zero = Weighted::Zero();
  Weighted s = zero, su = zero, sv = zero, suu = zero, suv = zero, svv = zero;
  for (std::size_t i = 0; i < u.count; ++i) {
    std::array<Weighted, 3> row = {zero, zero, zero};
    for (std::size_t j = 0; j < v.count; ++j) {
      const std::size_t at = (u.first + i) * v_.size() + v.first + j;
      const Weighted control = detail::weighted(points_[at] - near, weights_.empty() ? 1 : weights_[at]);
      for (std::size_t k = 0; k < 3; ++k) row[k] += v.derivative[k][j] * control;
    }
    s += u.derivative[0][i] * row[0];
    su += u.derivative[1][i] * row[0];
    suu += u.derivative[2][i] * row[0];
    sv += u.derivative[0][i] * row[1];
    suv += u.derivative[1][i] * row[1];
    svv += u.derivative[0][i] * row[2];
  }
  if (weights_.empty()) {
    return {near + s.head<3>(), su.head<3>(), sv.head<3>(), suu.head<3>(), suv.head<3>(), svv.head<3>()};
  }
  const Vec3 offset = s.head<3>() / s.w();
  const Vec3 du = (su.head<3>() - su.w() * offset) / s.w();
  const Vec3 dv = (sv.head<3>() - sv.w() * offset) / s.w();
  return {near + offset,
          du,
          dv,
          (suu.head<3>() - 2 * su.w() * du - suu.w() * offset) / s.w(),
          (suv.head<3>() - su.w() * dv - sv.w() * du - suv.w() * offset) / s.w(),
          (svv.head<3>() - 2 * sv.w() * dv - svv.w() * offset) / s.w()};
}

NurbsCurve3 NurbsSurface::along_u(double v) const {
  detail::require_finite("along_u", "v", v);
  return blended_rows(u_, detail::basis_values(v_, v, 0), !weights_.empty(),
                      [&](std::size_t i, std::size_t j) { return detail::control_point(*this, i, j); });
}

NurbsCurve3 NurbsSurface::along_v(double u) const {
  detail::require_finite("along_v", "u", u);
  return blended_rows(v_, detail::basis_values(u_, u, 0), !weights_.empty(),
                      [&](std::size_t j, std::size_t i) { return detail::control_point(*this, i, j); });
}

}  // namespace brep
