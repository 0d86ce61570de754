#pragma once

#include "model/sweep/plan.hpp"

namespace brep::detail {

/// The outline with each contour of a single cubic cut in two, since one drafted wall would cross itself at its corner.
Outline without_lone_cubics(const Outline& outline);

/// Adds the stage that lifts the outline by `height` along its frame's z while each wall moves `inset` into the
/// material. Throws Error{self_intersection} if a wall would vanish or fold; it does not look at walls that are apart.
void add_drafted_stage(SweepPlan& plan, const Outline& outline, double height, double inset, double tolerance);

}  // namespace brep::detail
