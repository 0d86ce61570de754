#pragma once

#include "mesh/polygons/sides.hpp"

namespace brep::detail {

struct Winding {
  /// For each face, whether it must be reversed.
  std::vector<bool> reversed;
  /// The shells that were consistent, but inside out.
  std::size_t turned_shells = 0;
};

/// For each face, whether it must be reversed to agree with the first of its shell. The mesh may be open, but no edge
/// may have over two faces. Throws Error{not_manifold} if a shell is one-sided.
std::vector<bool> consistent_winding(const IndexedMesh& mesh, const FaceSides& sides);

/// Winds a closed manifold mesh counter-clockwise from outside the material. A shell within another is taken at its
/// word, as a cavity or not, unless the winding of either had to change. Throws Error{not_manifold} if a shell is
/// one-sided.
Winding outward_winding(const IndexedMesh& mesh, const FaceSides& sides);

}  // namespace brep::detail
