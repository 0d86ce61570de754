#pragma once

#include <brep/topology/solid.hpp>

// Each function throws Error{stale_handle} for a handle that the solid does not contain. Those that need a face's
// shape throw Error{degenerate} or Error{invalid_solid} if its loops bound no region.
namespace brep {

double length(const Solid& solid, Edge edge);

/// The outward unit normal of a planar face. Throws Error{precondition} for a curved one.
Vec3 normal(const Solid& solid, Face face);

/// The outward unit normal at the point of the face's surface that is nearest to `point`.
Vec3 normal(const Solid& solid, Face face, const Vec3& point);

/// The least boxes that hold the true geometry. That of an empty solid is empty.
Box3 bounds(const Solid& solid);
Box3 bounds(const Solid& solid, Face face);
Box3 bounds(const Solid& solid, Edge edge);

}  // namespace brep
