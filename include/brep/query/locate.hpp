#pragma once

#include <brep/topology/solid.hpp>
#include <optional>

// Questions about points and rays, answered on the true surfaces of a valid solid. The first call indexes the solid;
// later ones take about logarithmic time. Each throws Error{invalid_argument} for a value that is not finite.
namespace brep {

enum class Location : unsigned char { outside, boundary, inside };

/// A point within the tolerance of a face, an edge or a vertex is on the boundary.
Location locate(const Solid& solid, const Vec3& point);

/// A point of a solid's boundary. Later releases may add members.
struct BoundaryPoint {
  Vec3 point;
  Vec3 normal;  ///< The face's, outward.
  Face face;    ///< On an edge or a vertex, one of the faces there.
  double distance = 0;
};

/// Where the ray first meets or touches the boundary, at its origin too. The direction may have any length but zero.
std::optional<BoundaryPoint> cast_ray(const Solid& solid, const Vec3& origin, const Vec3& direction);

/// The point of the boundary that is nearest to `point`. Throws Error{invalid_argument} for an empty solid.
BoundaryPoint nearest_point(const Solid& solid, const Vec3& point);

}  // namespace brep
