#pragma once

#include <brep/topology/solid.hpp>
#include <concepts>

// All of these keep every handle, name and attribute. Those after transformed() throw as it does, and
// Error{invalid_argument} for a direction or a factor that is zero.
namespace brep {

/// The exact image under any invertible affine map. Curves and surfaces take the simplest kind that fits, so a
/// stretched cylinder is elliptic. The solid's tolerance stays, and a gap that grows beyond it becomes the tolerance of
/// its edge. Throws Error{invalid_argument} unless the map is finite and invertible, and Error{degenerate} if an edge
/// or a wall would shrink to within the tolerance. To find that out, a map that shortens any length validates the
/// image.
Solid transformed(const Solid& solid, const Transform& map);

/// By a homogeneous matrix, whose last row must be (0, 0, 0, w).
Solid transformed(const Solid& solid, const Mat4& matrix);

/// By any other of Eigen's transforms, such as a Translation3d, an AngleAxisd or a Quaterniond.
template <class Map>
  requires(std::constructible_from<Transform, Map> && !std::convertible_to<Map, Transform> &&
           !std::convertible_to<Map, Mat4>)
Solid transformed(const Solid& solid, const Map& map) {
  return transformed(solid, Transform(map));
}

Solid translated(const Solid& solid, const Vec3& by);

/// Counter-clockwise about a direction through the origin, or about any line. Quarter turns about the world's axes are
/// exact.
Solid rotated(const Solid& solid, const Vec3& axis, Angle angle);
Solid rotated(const Solid& solid, const Line& axis, Angle angle);

/// In the plane through the origin that has the given normal, or in the xy-plane of a frame.
Solid mirrored(const Solid& solid, const Vec3& normal);
Solid mirrored(const Solid& solid, const Frame& plane);

/// By one factor, or by one for each axis.
Solid scaled(const Solid& solid, double factor, const Vec3& centre = {0, 0, 0});
Solid scaled(const Solid& solid, const Vec3& factors, const Vec3& centre = {0, 0, 0});

}  // namespace brep
