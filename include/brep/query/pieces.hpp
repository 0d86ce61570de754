#pragma once

#include <brep/topology/solid.hpp>
#include <vector>

namespace brep {

/// A connected body of material. Later releases may add members.
struct Piece {
  Shell outer;
  std::vector<Shell> cavities;
};

/// The bodies of a valid solid, in the order of their outer shells. A body inside a cavity is a piece of its own.
/// Throws Error{invalid_solid} for a cavity that no body surrounds.
std::vector<Piece> pieces(const Solid& solid);

}  // namespace brep
