#pragma once

#include "model/blend/network.hpp"
#include "model/boolean/stitch.hpp"

// The two ways in which a network becomes a solid.
namespace brep::detail::blend {

/// The new faces and loops, in place of the old loops that the network touches.
struct Splice {
  Assembly assembly;
  std::vector<Face> changed;
  std::vector<Face> enlarged;                   ///< Those of them that reach where they did not.
  std::vector<std::pair<Face, Surface>> grown;  ///< Faces that need more of their surfaces.
};

Splice plan_splice(const Network& network);

/// Carries that out and checks all that it touched. Throws if the solid is then invalid, which the caller must undo.
void carry_out(Solid& solid, const Splice& splice, double widest_gap);

/// The material between the blend and the old faces, for a network that is convex throughout or concave throughout.
/// Throws if that is no valid solid.
Solid wedge_of(const Network& network, Convexity convexity, double widest_gap);

}  // namespace brep::detail::blend
