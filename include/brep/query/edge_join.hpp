#pragma once

#include <brep/geometry/continuity.hpp>
#include <brep/topology/solid.hpp>

namespace brep {

enum class Convexity : unsigned char {
  convex,   ///< A ridge: the material fills less than a half turn around the edge.
  concave,  ///< A valley.
  smooth,   ///< The faces have one tangent plane all along, to 1e-4 radians or what the edge's gap accounts for.
  mixed,    ///< A ridge in one place and a valley in another.
};

std::string_view to_string(Convexity convexity);

/// How the two faces at an edge join. Later releases may add members.
struct EdgeJoin {
  /// The highest that holds all along. Cn compares the derivatives across the edge, up to C2, so it is above C0 only
  /// where the two surfaces are parametrised alike.
  Continuity continuity;
  Convexity convexity = Convexity::smooth;
  /// The angle through the material at the middle of the edge: 90 degrees on a box, and 180 where it is smooth.
  Angle dihedral;
};

/// Judged at points spread along the edge. Throws as normal() does.
EdgeJoin edge_join(const Solid& solid, Edge edge);

}  // namespace brep
