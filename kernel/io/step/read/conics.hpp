#pragma once

#include "io/step/read/curves.hpp"

namespace brep::detail {

/// The arc of a circle or an ellipse that a whole rational quadratic spline is, or else the curve as it is. A swept
/// arc must be written so, since a face may not sweep a trimmed curve.
StepCurve as_conic_arc(StepCurve curve);

}  // namespace brep::detail
