#pragma once

#include <brep/model/loft.hpp>

#include "model/sweep/plan.hpp"

// Exact walls through given sections.
namespace brep::detail {

/// An outline on its frame, or a point.
struct Rib {
  Outline outline;
  std::optional<Vec3> point;
};

/// Cuts and renumbers segments until segment i of each rib is to join segment i of the next. The ribs must have the
/// same contours.
void match_segments(std::span<Rib> ribs, LoftPairing pairing);

/// The section of a rib; for a point, that point `count` times.
Section section_of(const Rib& rib, std::size_t count);

/// Straight from one rib to the other.
Stage ruled_stage(const Rib& from, const Rib& to);

/// Along splines that pass the ribs at the rising `parameters`. That is one stage, or two if both ends are points.
std::vector<Stage> smooth_stages(std::span<const Rib> ribs, std::span<const double> parameters);

}  // namespace brep::detail
