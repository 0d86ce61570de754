#pragma once

#include <brep/topology/solid.hpp>

namespace brep::detail {

/// The outward normal of a half-edge's face at a point of it. In a crease it is that of the half-edge's own side.
Vec3 outward_at_edge(const Solid& solid, HalfEdge half, const Vec3& point);

}  // namespace brep::detail
