#pragma once

#include <brep/topology/solid.hpp>
#include <optional>

#include "model/sweep/outline.hpp"

// Every sweep is worked out as geometry first, in a plan, and then built by the same few Euler operators.
namespace brep::detail {

/// What one segment sweeps out in one stage.
struct Strip {
  /// The track of its start. None if that stays where it is.
  std::optional<EdgeGeometry> rail = EdgeGeometry();
  /// Without a surface if the whole segment stays where it is.
  FaceGeometry wall;
};

/// The way from one section to the next.
struct Stage {
  std::vector<Strip> strips;
  Section end;
};

/// How a sweep starts or ends: with a flat face, in the one point of its section, or by joining its other end.
enum class Ending : unsigned char { cap, point, ring };

struct SweepPlan {
  Section start;
  std::vector<Stage> stages;
  /// The planes of the two caps, with z the way that the sweep goes.
  Frame start_plane;
  Frame end_plane;
  Ending at_start = Ending::cap;
  Ending at_end = Ending::cap;
  double deviation = 0;
};

/// Builds the plan, with the contours and the names of `outline`. With no stage, that gives a lamina.
/// Any other result counts as checked, so the caller must make sure that it does not run into itself.
Solid build(const Outline& outline, const SweepPlan& plan);

/// The half-edges of one loop of the face that moves, in order.
using Rim = std::vector<HalfEdge>;

/// Moves a rim on to `end`, and gives the new walls. `names` has the tag and the number for each of its edges, and
/// `end_role` is that of the new ones.
std::vector<Face> advance(Solid& solid, Rim& rim, std::span<const Strip> strips, std::span<const Station> end,
                          std::span<const Name> names, Role end_role);

}  // namespace brep::detail
