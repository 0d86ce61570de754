#include <brep/model/pattern.hpp>
#include <brep/model/transform.hpp>

#include "core/pattern.hpp"

namespace brep {

std::vector<Solid> linear_pattern(const Solid& solid, const Vec3& step, int count) {
  return detail::copies_along(step, count, [&](const Vec3& by) { return translated(solid, by); });
}

std::vector<Solid> circular_pattern(const Solid& solid, const Line& axis, int count, Angle sweep) {
  return detail::copies_around(sweep, count, [&](Angle angle) { return rotated(solid, axis, angle); });
}

std::vector<Solid> mirror_pattern(const Solid& solid, const Frame& plane) { return {solid, mirrored(solid, plane)}; }

}  // namespace brep
