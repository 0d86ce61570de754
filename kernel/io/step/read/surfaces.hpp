#pragma once

#include <brep/topology/geometry.hpp>
#include <span>

#include "io/step/read/basics.hpp"

namespace brep::detail {

/// How far a spline may be from the offset of a free-form surface that it stands for, in millimetres.
inline constexpr double step_offset_accuracy = 1e-5;

/// The simplest surface that holds a face, with the sense of the entity's normal against its own. `points` lie on the
/// face's edges: they tell which sheet of a cone or a torus is meant, and how far an endless curve must reach.
FaceGeometry step_surface(StepEntity entity, const StepUnits& units, std::span<const Vec3> points);

/// Whether step_surface() needs more points than the face's vertices.
bool needs_edge_points(StepEntity surface);

}  // namespace brep::detail
