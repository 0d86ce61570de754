#pragma once

#include "topology/assemble.hpp"

namespace brep::detail {

/// An edge with a face on one side only, as a cap would use it.
struct FreeEdge {
  EdgeUse use;
  CubicBezier3 curve;  ///< In the direction of that use, as are the numbers of its two vertices.
  Index from = 0;
  Index to = 0;
};

/// Closes each loop of free edges with a planar face, or with a hole in such a face.
/// Throws Error{not_manifold} for a loop that is not flat or that meets another.
void add_caps(Assembly& assembly, const std::vector<FreeEdge>& free_edges, const Tolerance& tolerance);

}  // namespace brep::detail
