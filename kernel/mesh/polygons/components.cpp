#include "mesh/polygons/components.hpp"

#include <unordered_map>

#include "core/disjoint_sets.hpp"
#include "mesh/polygons/welder.hpp"

namespace brep::detail {

std::vector<std::vector<MeshIndex>> connected_faces(const IndexedMesh& mesh, double weld) {
  Welder welder(weld);
  std::vector<MeshIndex> numbers;
  numbers.reserve(mesh.points.size());
  for (const Vec3& point : mesh.points) numbers.push_back(welder.number(point));
  DisjointSets connected(welder.points().size());
  for (const std::vector<MeshIndex>& face : mesh.faces) {
    for (const MeshIndex vertex : face) connected.unite(numbers[face[0]], numbers[vertex]);
  }
  std::vector<MeshIndex> places(welder.points().size(), no_mesh_index);
  std::vector<std::vector<MeshIndex>> bodies;
  for (MeshIndex face = 0; face < mesh.faces.size(); ++face) {
    if (mesh.faces[face].empty()) continue;
    MeshIndex& place = places[connected.find(numbers[mesh.faces[face][0]])];
    if (place == no_mesh_index) {
      place = static_cast<MeshIndex>(bodies.size());
      bodies.emplace_back();
    }
    bodies[place].push_back(face);
  }
  return bodies;
}

Submesh submesh(const IndexedMesh& mesh, const std::vector<MeshIndex>& faces) {
  Submesh part;
  std::unordered_map<MeshIndex, MeshIndex> numbers;
  for (const MeshIndex face : faces) {
    for (MeshIndex& vertex : part.mesh.faces.emplace_back(mesh.faces[face])) {
      const auto [entry, is_new] = numbers.try_emplace(vertex, static_cast<MeshIndex>(part.sources.size()));
      if (is_new) part.sources.push_back(vertex);
      vertex = entry->second;
    }
  }
  for (const MeshIndex source : part.sources) part.mesh.points.push_back(mesh.points[source]);
  return part;
}

}  // namespace brep::detail
