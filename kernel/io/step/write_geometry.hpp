#pragma once

#include <brep/geometry/surface.hpp>

#include "io/step/step_text.hpp"

// Curves and surfaces as STEP instances. Each keeps its direction or its normal, but not its parameters.
namespace brep::detail {

StepId write_point(StepText& step, const Vec3& point);
StepId write_frame(StepText& step, const Frame& frame);

/// A curve that holds the given range of `curve`.
StepId write_curve(StepText& step, const Curve& curve, Interval range);

/// A surface that holds the given part of `surface`, and does not close on itself inside that part. The part may be
/// empty for a plane, and for an extrusion of an open curve.
StepId write_surface(StepText& step, const Surface& surface, const Box2& part);

}  // namespace brep::detail
