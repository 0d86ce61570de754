#pragma once

#include <brep/geometry/patch.hpp>
#include <cstdint>
#include <vector>

namespace brep {

/// Bicubic patches, open or closed. Two of them share an edge where its four control points agree to the tolerance.
/// What takes a set throws Error{invalid_argument} unless its tolerances are positive.
struct PatchSet {
  std::vector<BezierPatch> patches;
  Tolerance tolerance;
};

struct PatchEdge {
  std::size_t patch = 0;
  PatchSide side = PatchSide::v_low;
};

/// Later releases may add members.
struct PatchCensus {
  std::size_t vertices = 0;
  std::size_t edges = 0;                   ///< A shared edge counts once, and a collapsed one not at all.
  std::size_t shells = 0;                  ///< Groups of patches that are joined by edges.
  std::vector<PatchEdge> free_edges;       ///< Those that no other side shares.
  std::vector<PatchEdge> collapsed_edges;  ///< Those that have shrunk to a point.
};

PatchCensus census(const PatchSet& set);

/// The groups of patches that are joined by edges, in the order of their first patches.
std::vector<PatchSet> shells(const PatchSet& set);

/// The sum over the patches, overlaps included.
double area(const PatchSet& set);

/// The least box that holds the patches, to the tolerance.
Box3 bounds(const PatchSet& set);

/// Triangles that share their points by index wherever the patches share an edge.
struct PatchMesh {
  struct Triangle {
    std::array<std::uint32_t, 3> corners;  ///< Into `points`, counter-clockwise about the patch's normal.
    std::array<std::uint32_t, 3> normals;  ///< Into `normals`.
    std::uint32_t patch = 0;
  };

  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<Triangle> triangles;
};

/// A mesh without cracks that is within `chord` of the patches. Throws Error{invalid_argument} unless that is
/// positive, and Error{limit} if it would take over 50 million triangles.
PatchMesh tessellate(const PatchSet& set, double chord);

}  // namespace brep
