#pragma once

#include <brep/geometry/surface.hpp>
#include <optional>

#include "core/math.hpp"

namespace brep::detail {

/// If the surface is a swept cubic and `curve` is a copy of that cubic, moved along the sweep: the v at which it lies.
/// Its parameter is then the surface's u. Most edges of walls are such, and need no search.
inline std::optional<double> sweep_level(const Curve& curve, const Surface& surface) {
  const auto* cubic = curve.get_if<CubicBezier3>();
  const auto* sweep = surface.get_if<Extrusion>();
  const auto* base = sweep ? sweep->curve.get_if<CubicBezier3>() : nullptr;
  if (cubic == nullptr || base == nullptr) return std::nullopt;
  const double level = (cubic->points[0] - base->points[0]).dot(sweep->direction) / sweep->direction.squaredNorm();
  for (std::size_t i = 0; i < 4; ++i) {
    const Vec3 miss = cubic->points[i] - base->points[i] - level * sweep->direction;
    if (miss.cwiseAbs().maxCoeff() > noise_at(cubic->points[i]) + noise_at(base->points[i])) return std::nullopt;
  }
  return level;
}

}  // namespace brep::detail
