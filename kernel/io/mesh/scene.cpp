#include "io/mesh/scene.hpp"

#include <algorithm>

#include "core/arguments.hpp"

namespace brep::detail {
namespace {

class SceneFlattener {
 public:
  SceneFlattener(std::span<const SceneNode> nodes, const ProgressCallback& progress)
      : nodes_(nodes), progress_(progress), extents_(nodes.size()) {}

  IndexedMesh run(std::size_t root) && {
    total_ = measure(root, 0).triangles;
    place(root, Transform::Identity());
    return std::move(mesh_);
  }

 private:
  struct Extent {
    enum class State : unsigned char { unknown, open, known } state = State::unknown;
    // Unused points and the nodes on the way count too, since they take time and memory as triangles do.
    std::size_t triangles = 0;
    int height = 0;
  };

  const Extent& measure(std::size_t index, int depth) {
    Extent& extent = extents_[index];
    if (extent.state == Extent::State::open) fail(ErrorCode::bad_file, "an object contains itself");
    if (depth + extent.height > most_scene_depth)
      fail(ErrorCode::limit, "its objects nest over ", most_scene_depth, " deep");
    if (extent.state == Extent::State::known) return extent;
    extent.state = Extent::State::open;
    const SceneNode& node = nodes_[index];
    extent.triangles = std::max(node.mesh.faces.size(), (node.mesh.points.size() + 2) / 3);
    for (const SceneNode::Child& child : node.children) {
      const Extent& below = measure(child.node, depth + 1);
      extent.triangles += below.triangles + 1;
      extent.height = std::max(extent.height, below.height + 1);
      require_few_triangles(extent.triangles);
    }
    extent.state = Extent::State::known;
    return extent;
  }

  void place(std::size_t index, const Transform& map) {
    const SceneNode& node = nodes_[index];
    const auto first = static_cast<MeshIndex>(mesh_.points.size());
    for (const Vec3& point : node.mesh.points) {
      if (!all_numbers(mesh_.points.emplace_back(map * point))) fail(ErrorCode::bad_file, "a coordinate is not finite");
    }
    const bool is_mirrored = map.linear().determinant() < 0;
    for (std::vector<MeshIndex> face : node.mesh.faces) {
      report(progress_, "placing objects", mesh_.faces.size(), total_, 1 << 14);
      for (MeshIndex& vertex : face) vertex += first;
      if (is_mirrored) std::ranges::reverse(face);
      mesh_.faces.push_back(std::move(face));
    }
    for (const SceneNode::Child& child : node.children) place(child.node, map * child.placement);
  }

  std::span<const SceneNode> nodes_;
  const ProgressCallback& progress_;
  std::vector<Extent> extents_;
  std::size_t total_ = 0;
  IndexedMesh mesh_;
};

}  // namespace

void require_few_triangles(std::size_t count) {
  if (count > most_placed_triangles)
    fail(ErrorCode::limit, "its objects expand to over ", most_placed_triangles, " triangles");
}

IndexedMesh flattened(std::span<const SceneNode> nodes, std::size_t root, const ProgressCallback& progress) {
  return SceneFlattener(nodes, progress).run(root);
}

}  // namespace brep::detail
