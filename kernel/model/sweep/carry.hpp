#pragma once

#include <functional>

#include "model/sweep/plan.hpp"

// Sweeps whose drawing only moves, turns and scales. Just that motion is approximated, by a spline of affine maps.
// Each wall is then the exact image of its segment and each rail of its corner, so they meet without a gap.
namespace brep::detail {

/// Where the drawing lies at one moment, and how fast that changes: each takes (x, y, 1) to a vector in space.
struct Pose {
  Mat3 place;
  Mat3 rate;
};

struct Motion {
  std::function<Pose(double)> pose;
  /// As in SplineTask.
  std::vector<double> joints;
};

Mat3 placement_of(const Frame& frame);

/// The pose of a frame that spins with `spin` about `centre`, while that moves with `velocity`.
Pose rigid_pose(const Frame& frame, const Vec3& centre, const Vec3& velocity, const Vec3& spin);

/// Throws Error{self_intersection} if some point of the outline does not move forward at some time.
void require_advancing(std::string_view operation, const Outline& outline, const Motion& motion);

/// Adds the stage that carries the outline to `end`, with walls within `tolerance`.
void add_carried_stage(SweepPlan& plan, std::string_view operation, const Outline& outline, const Motion& motion,
                       Section end, double tolerance);

}  // namespace brep::detail
