#pragma once

#include <brep/geometry/surface.hpp>

namespace brep {

/// Where an edge lies. With no curve it is straight, with t from 0 at its start to 1 at its end.
struct EdgeGeometry {
  Curve curve;
  /// low < high. On a circle or an ellipse it may lie anywhere on the real line.
  Interval range{0, 1};
  /// A forward edge starts at range.low, and a reversed one at range.high.
  Sense sense = Sense::forward;

  friend bool operator==(const EdgeGeometry&, const EdgeGeometry&) = default;
};

/// Where a face lies. With no surface it is in the plane of its loops' vector area.
struct FaceGeometry {
  Surface surface;
  /// Forward if the surface's normal points out of the material.
  Sense sense = Sense::forward;

  friend bool operator==(const FaceGeometry&, const FaceGeometry&) = default;
};

}  // namespace brep
