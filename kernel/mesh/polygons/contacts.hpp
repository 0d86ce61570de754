#pragma once

#include "mesh/polygons/sides.hpp"

namespace brep::detail {

/// Where bodies touch, or one touches itself, four or more faces meet at an edge. This splits each such edge into edges
/// of two faces, one for each wedge of material. Points may be off by `noise`. Gives false, and changes nothing, unless
/// as many faces run along each such edge one way as the other.
bool split_crowded_edges(const IndexedMesh& mesh, FaceSides& sides, double noise);

}  // namespace brep::detail
