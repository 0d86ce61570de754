#pragma once

#include <array>
#include <brep/core/progress.hpp>
#include <brep/topology/solid.hpp>
#include <optional>
#include <vector>

namespace brep {

struct TessellationOptions {
  /// How far any point of a triangle may be from its face. By default a thousandth of the solid's diagonal.
  std::optional<double> chord{};
  /// How far the normal may turn along a side of a triangle, and the tangent along a segment of an edge. Features
  /// smaller than the chord tolerance are exempt. Angles over 60 degrees count as that.
  Angle angle = radians(0.5);
  /// A request that would take more triangles is refused.
  std::size_t max_triangles = 10'000'000;
  ProgressCallback progress{};
};

/// Triangles that are closed by index: each side is shared by exactly two, once in each direction.
/// Later releases may add members.
struct Tessellation {
  struct Triangle {
    std::array<std::uint32_t, 3> corners;  ///< Into `points`, counter-clockwise from outside.
    std::array<std::uint32_t, 3> normals;  ///< Into `normals`: the face's true outward normal at each corner.
    Face face;
  };

  /// An edge of the solid as a chain of points, from its start to its end.
  struct Polyline {
    Edge edge;
    std::vector<std::uint32_t> points;
  };

  std::vector<Vec3> points;  ///< All lie on the true geometry.
  std::vector<Vec3> normals;
  std::vector<Triangle> triangles;  ///< Face by face, in the order of the faces.
  std::vector<Polyline> edges;      ///< All but the seams, which the triangles do not follow.
};

/// Throws Error{invalid_argument} unless the tolerances are positive and finite, Error{limit} past max_triangles,
/// and Error{invalid_solid} or Error{degenerate} for a face whose loops bound no region.
Tessellation tessellate(const Solid& solid, const TessellationOptions& options = {});

}  // namespace brep
