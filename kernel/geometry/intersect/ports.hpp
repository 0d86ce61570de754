#pragma once

#include "geometry/intersect/surface_pair.hpp"

// The ways in which a section leaves a point that is on both surfaces.
namespace brep::detail {

/// A point of the section at or near a junction, from which one branch leads away.
struct Port {
  Meeting meeting;
  Vec3 direction;

  /// 1 or -1. Along one branch it does not change, and neighbouring branches have opposite ones.
  double orientation() const { return direction.dot(meeting.along()) > 0 ? 1 : -1; }
};

struct Ports {
  SmallVector<Port, 4> ports;
  /// 0 where the surfaces cross, and the two ports are at the junction. Where they are tangent, or one has an apex,
  /// the ports lie on a ring of this radius.
  double radius = 0;
};

/// Whether the section is one smooth curve near a meeting, even if the gap is wrong by `doubt`.
bool is_regular(const SurfacePair& pair, const Meeting& meeting, double doubt);

/// The ports of the junction at `point`, no further from it than `room`.
Ports ports_at(const SurfacePair& pair, const Vec3& point, double room, double tolerance);

}  // namespace brep::detail
