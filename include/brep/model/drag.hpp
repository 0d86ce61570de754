#pragma once

#include <brep/topology/solid.hpp>
#include <vector>

namespace brep {

enum class WarpedFaces : unsigned char { refuse, split };

struct DragOptions {
  /// What becomes of a face whose vertices are no longer in one plane. Its triangles keep its name and attributes.
  WarpedFaces warped = WarpedFaces::refuse;
};

/// Moves a vertex, or all vertices of an edge or a face. The edges and faces that touch them follow, and must be
/// straight and flat; the rest of the solid may be curved. Gives the triangles that replace warped faces. All other
/// handles stay good. The whole solid is validated afterwards.
///
/// Throws Error{precondition} if a curved face or edge would have to follow, Error{degenerate} for a face that would
/// warp or lose its area, and what require_valid() throws. Then nothing has changed.
std::vector<Face> drag(Solid& solid, Vertex vertex, const Vec3& by, const DragOptions& options = {});
std::vector<Face> drag(Solid& solid, Edge edge, const Vec3& by, const DragOptions& options = {});
std::vector<Face> drag(Solid& solid, Face face, const Vec3& by, const DragOptions& options = {});

}  // namespace brep
