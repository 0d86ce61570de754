#pragma once

#include "model/sweep/plan.hpp"

namespace brep::detail {

/// The whole turn of an outline about the axis of its frame (see axis_frame). It must have x >= 0, and x = 0 exactly
/// where it touches the axis, which only the ends of its segments may do.
Solid revolved_fully(const Outline& outline);

}  // namespace brep::detail
