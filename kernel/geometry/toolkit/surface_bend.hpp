#pragma once

#include <brep/geometry/jet.hpp>
#include <optional>

#include "core/math.hpp"

namespace brep::detail {

/// How a surface bends towards the unit `normal` along the unit tangent `direction`. None at a singular point.
inline std::optional<double> bend_towards(const SurfaceJet& jet, const Vec3& normal, const Vec3& direction) {
  const double area = jet.du.cross(jet.dv).dot(normal);
  // Second derivatives divided by a smaller area than this keep fewer than half their digits.
  if (square(area) <= rounding * square(jet.du.squaredNorm() + jet.dv.squaredNorm())) return std::nullopt;
  const double u = direction.cross(jet.dv).dot(normal) / area;
  const double v = jet.du.cross(direction).dot(normal) / area;
  return (u * u * jet.duu + 2 * u * v * jet.duv + v * v * jet.dvv).dot(normal);
}

}  // namespace brep::detail
