#pragma once

#include <brep/topology/solid.hpp>

// How near two solids come. Both throw as the Booleans do.
namespace brep {

/// Whether they share material. Touching is not interfering.
bool interfere(const Solid& a, const Solid& b);

/// Later releases may add members.
struct Clearance {
  double distance = 0;
  Vec3 on_first;
  Vec3 on_second;
};

/// The least distance between the two, with a point of each that has it. Where they interfere it is 0, at a point of
/// both. Throws Error{invalid_argument} if one is empty.
Clearance clearance(const Solid& a, const Solid& b);

}  // namespace brep
