#pragma once

#include <brep/core/progress.hpp>
#include <brep/mesh/polygons.hpp>
#include <brep/topology/solid.hpp>
#include <optional>

// Polygon meshes to and from solids.
namespace brep {

struct FacetOptions {
  /// How far facets may lie from curved faces and edges. Without it, a curved solid is refused.
  std::optional<double> chord{};
  /// The most that the normal may turn across a facet.
  Angle angle = radians(0.5);
  ProgressCallback progress{};
};

/// A polyhedron keeps its vertices and faces in order, but those with rings are split into triangles. A curved solid
/// is tessellated. Throws Error{invalid_argument} if it is curved and no chord is given, or as tessellate() does.
PolygonList to_polygon_list(const Solid& solid, const FacetOptions& options = {});
IndexedMesh to_indexed_mesh(const Solid& solid, const FacetOptions& options = {});
EdgeList to_edge_list(const Solid& solid, const FacetOptions& options = {});

struct RepairOptions {
  /// Points this close are welded. By default, 1e-7 of the diagonal of the mesh's bounds.
  std::optional<double> weld{};
  /// Whether neighbours in one plane become one face, which may have rings.
  bool merge_coplanar = false;
  ProgressCallback progress{};
};

/// Later releases may add members.
struct RepairedSolid {
  Solid solid;
  /// A sentence for each kind of repair that was made.
  std::vector<std::string> warnings;
};

/// The solid that a mesh bounds. It welds points, drops what that collapses, makes the winding consistent, turns
/// inside-out shells, joins faces without area to their neighbours, and splits warped polygons into triangles.
/// Where it touches itself, each wedge of material gets edges and vertices of its own.
///
/// The result is topologically valid. Whether its faces cross is for validate() to say; read() unites bodies that do.
/// Throws Error{not_manifold}, with the diagnosis, if the mesh is open or one-sided, and as the functions of
/// polygons.hpp do.
RepairedSolid to_solid(const PolygonList& mesh, const RepairOptions& options = {});
RepairedSolid to_solid(const IndexedMesh& mesh, const RepairOptions& options = {});
RepairedSolid to_solid(const EdgeList& mesh, const RepairOptions& options = {});

}  // namespace brep
