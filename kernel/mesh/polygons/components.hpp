#pragma once

#include <brep/mesh/polygons.hpp>

namespace brep::detail {

/// The faces of each connected component: those that hang together by points that are equal, or within `weld`.
std::vector<std::vector<MeshIndex>> connected_faces(const IndexedMesh& mesh, double weld = 0);

struct Submesh {
  IndexedMesh mesh;
  std::vector<MeshIndex> sources;  ///< For each point, its index in the whole mesh.
};

/// Some faces of a mesh, with only their own points.
Submesh submesh(const IndexedMesh& mesh, const std::vector<MeshIndex>& faces);

}  // namespace brep::detail
