#pragma once

#include <brep/core/progress.hpp>
#include <brep/mesh/polygons.hpp>
#include <span>

// Meshes that are placed in a tree, as 3MF and glTF have them.
namespace brep::detail {

inline constexpr std::size_t most_placed_triangles = 50'000'000;
inline constexpr int most_scene_depth = 256;

struct SceneNode {
  struct Child {
    std::size_t node = 0;
    Transform placement = Transform::Identity();
  };

  IndexedMesh mesh;
  std::vector<Child> children;
};

/// Throws Error{limit} above most_placed_triangles.
void require_few_triangles(std::size_t count);

/// One mesh of every instance under `root`. A mirrored one has its faces reversed, so that they look outward still.
/// Throws Error{bad_file} for a node that contains itself, and Error{limit}.
IndexedMesh flattened(std::span<const SceneNode> nodes, std::size_t root, const ProgressCallback& progress);

}  // namespace brep::detail
