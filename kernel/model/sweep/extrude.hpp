#pragma once

#include "model/sweep/plan.hpp"

namespace brep::detail {

/// Throws unless `by` is finite and leaves the plane with the given normal by more than the tolerance.
void require_leaves_plane(std::string_view operation, const Vec3& by, const Vec3& normal, const Vec3& place,
                          const Tolerance& tolerance);

/// The straight sweep of an outline that faces along `by`.
Solid extruded(const Outline& outline, const Vec3& by);

}  // namespace brep::detail
