// The triangles of a glTF scene, as they stand before any animation.
#include <map>

#include "core/message.hpp"
#include "io/mesh/formats.hpp"
#include "io/mesh/gltf.hpp"
#include "io/mesh/scene.hpp"
#include "mesh/polygons/welder.hpp"

namespace brep::detail {
namespace {

constexpr std::size_t gl_triangles = 4;
constexpr std::size_t gl_triangle_strip = 5;
constexpr std::size_t gl_triangle_fan = 6;

constexpr const char* gpu_instancing = "EXT_mesh_gpu_instancing";

void require_known_gltf_extensions(const nlohmann::json& document) {
  for (const nlohmann::json& entry : gltf_list(document, "extensionsRequired")) {
    const auto name = entry.get<std::string>();
    const auto has = [&](std::string_view word) { return name.find(word) != std::string::npos; };
    const bool is_about_looks = has("_materials_") || has("_texture_") || has("_lights_");
    if (!is_about_looks && name != "KHR_mesh_quantization" && name != gpu_instancing)
      fail(ErrorCode::unsupported, "it needs the extension ", name, ", which is not read; export it without that");
  }
}

template <int Size>
Eigen::Vector<double, Size> gltf_vector(const nlohmann::json& node, const char* key,
                                        Eigen::Vector<double, Size> value) {
  if (!node.contains(key)) return value;
  if (node[key].size() != Size) fail(ErrorCode::bad_file, "a node's ", key, " must have ", Size, " numbers");
  for (int i = 0; i < Size; ++i) value[i] = node[key].at(static_cast<std::size_t>(i));
  return value;
}

Transform gltf_pose(const Vec3& translation, const Eigen::Vector4d& rotation, const Vec3& scale) {
  // Dividing the matrix, not the quaternion, by its length keeps quarter turns exact.
  const Vec3 axis = rotation.head<3>();
  const double w = rotation.w();
  Transform pose = Transform::Identity();
  for (int i = 0; i < 3; ++i) {
    const Vec3 unit = Vec3::Unit(i);
    const Vec3 turned = (w * w - axis.squaredNorm()) * unit + 2 * axis[i] * axis + 2 * w * axis.cross(unit);
    pose.linear().col(i) = scale[i] * (turned / rotation.squaredNorm());
  }
  pose.translation() = translation;
  return pose;
}

Transform node_placement(const nlohmann::json& node) {
  if (node.contains("matrix"))
    return Transform(Mat4(gltf_vector<16>(node, "matrix", Mat4::Identity().reshaped()).reshaped(4, 4)));
  return gltf_pose(gltf_vector<3>(node, "translation", Vec3::Zero()), gltf_vector<4>(node, "rotation", {0, 0, 0, 1}),
                   gltf_vector<3>(node, "scale", Vec3::Ones()));
}

class GlbReader {
 public:
  GlbReader(std::string_view bytes, const ProgressCallback& progress) : file_(bytes), progress_(progress) {}

  IndexedMesh run() {
    require_known_gltf_extensions(file_.json());
    Transform to_millimetres_with_z_up = Transform::Identity();
    to_millimetres_with_z_up.linear() << 1e3, 0, 0, 0, 0, -1e3, 0, 1e3, 0;
    for (const nlohmann::json& root : roots()) add_child(0, root, to_millimetres_with_z_up);
    while (!pending_.empty()) {
      const auto [place, node] = pending_.back();
      pending_.pop_back();
      for (const nlohmann::json& child : gltf_list(*node, "children")) add_child(place, child, Transform::Identity());
      if (node->contains("mesh")) add_mesh(place, *node);
    }
    return flattened(nodes_, 0, progress_);
  }

 private:
  /// Those of the default scene, or else the first. Without a scene, the nodes that are no other's children.
  std::vector<nlohmann::json> roots() const {
    std::vector<nlohmann::json> roots;
    if (!gltf_list(file_.json(), "scenes").empty()) {
      for (const nlohmann::json& node : gltf_list(file_.item("scenes", gltf_size(file_.json(), "scene")), "nodes"))
        roots.emplace_back(node.get<double>());
      return roots;
    }
    const nlohmann::json::array_t& nodes = gltf_list(file_.json(), "nodes");
    std::vector<bool> is_child(nodes.size());
    for (const nlohmann::json& node : nodes) {
      for (const nlohmann::json& child : gltf_list(node, "children"))
        is_child[static_cast<std::size_t>(&file_.item("nodes", child) - nodes.data())] = true;
    }
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (!is_child[i]) roots.emplace_back(i);
    }
    return roots;
  }

  void add_child(std::size_t parent, const nlohmann::json& index, const Transform& map) {
    const nlohmann::json& node = file_.item("nodes", index);
    const auto [entry, is_new] = places_.try_emplace(&node, nodes_.size());
    if (is_new) {
      nodes_.emplace_back();
      pending_.emplace_back(entry->second, &node);
    }
    nodes_[parent].children.push_back({entry->second, map * node_placement(node)});
  }

  void add_mesh(std::size_t parent, const nlohmann::json& node) {
    if (node.contains("skin")) fail(ErrorCode::unsupported, "a mesh of it is skinned; export it with its pose applied");
    const nlohmann::json& mesh = file_.item("meshes", node["mesh"]);
    const bool has_own_weights = node.contains("weights");
    const auto [entry, is_new] = places_.try_emplace(has_own_weights ? &node["weights"] : &mesh, nodes_.size());
    if (is_new) nodes_.push_back({mesh_of(mesh, gltf_list(has_own_weights ? node : mesh, "weights"))});
    for (const Transform& placement : instances_of(node)) nodes_[parent].children.push_back({entry->second, placement});
  }

  std::vector<Transform> instances_of(const nlohmann::json& node) {
    if (!node.contains("extensions") || !node["extensions"].contains(gpu_instancing)) return {Transform::Identity()};
    const nlohmann::json& attributes = node["extensions"][gpu_instancing].at("attributes");
    const auto columns = [&](const char* key, int rows) {
      return attributes.contains(key) ? values(attributes[key], rows) : Eigen::MatrixXd();
    };
    const Eigen::MatrixXd moves = columns("TRANSLATION", 3);
    const Eigen::MatrixXd turns = columns("ROTATION", 4);
    const Eigen::MatrixXd scales = columns("SCALE", 3);
    std::vector<Transform> instances;
    for (Eigen::Index i = 0; i < std::max({moves.cols(), turns.cols(), scales.cols()}); ++i) {
      instances.push_back(gltf_pose(i < moves.cols() ? Vec3(moves.col(i)) : Vec3(0, 0, 0),
                                    i < turns.cols() ? Eigen::Vector4d(turns.col(i)) : Eigen::Vector4d(0, 0, 0, 1),
                                    i < scales.cols() ? Vec3(scales.col(i)) : Vec3(1, 1, 1)));
    }
    return instances;
  }

  /// An accessor may be named any number of times, so all that is read counts toward the limit: a triangle has at most
  /// three indices and three points.
  Eigen::MatrixXd values(const nlohmann::json& accessor, int rows) {
    Eigen::MatrixXd values = file_.values(accessor, rows);
    elements_read_ += static_cast<std::size_t>(values.cols());
    require_few_triangles(elements_read_ / 6);
    return values;
  }

  void add_morphs(Eigen::MatrixXd& points, const nlohmann::json& primitive, const nlohmann::json::array_t& weights) {
    const nlohmann::json::array_t& targets = gltf_list(primitive, "targets");
    for (std::size_t i = 0; i < std::min(weights.size(), targets.size()); ++i) {
      if (weights[i] == 0 || !targets[i].contains("POSITION")) continue;
      const Eigen::MatrixXd moves = values(targets[i]["POSITION"], 3);
      if (moves.cols() != points.cols())
        fail(ErrorCode::bad_file, "a morph target and its mesh differ in their counts");
      points += weights[i].get<double>() * moves;
    }
  }

  /// glTF repeats a point for each of its normals, so equal points become one vertex.
  IndexedMesh mesh_of(const nlohmann::json& source, const nlohmann::json::array_t& weights) {
    Welder welder;
    IndexedMesh mesh;
    Eigen::MatrixXd points;
    const nlohmann::json* loaded = nullptr;  // Primitives often share their points.
    for (const nlohmann::json& primitive : gltf_list(source, "primitives")) {
      const std::size_t mode = primitive.contains("mode") ? gltf_size(primitive, "mode") : gl_triangles;
      if (mode > gl_triangle_fan) fail(ErrorCode::bad_file, "a primitive cannot have the mode ", mode);
      if (mode < gl_triangles || !primitive.at("attributes").contains("POSITION")) continue;
      const nlohmann::json& position = primitive["attributes"]["POSITION"];
      if (std::exchange(loaded, &file_.item("accessors", position)) != &file_.item("accessors", position) ||
          !weights.empty())
        points = values(position, 3);
      add_morphs(points, primitive, weights);
      const bool is_indexed = primitive.contains("indices");
      const Eigen::MatrixXd indices = is_indexed ? values(primitive["indices"], 1) : Eigen::MatrixXd();
      const auto vertex = [&](Eigen::Index i) {
        const double index = is_indexed ? indices(i) : static_cast<double>(i);
        if (index < 0 || index >= static_cast<double>(points.cols()))
          fail(ErrorCode::bad_file, "there is no vertex ", index, ": accessor ", position.get<double>(), " has ",
               points.cols());
        return welder.number(points.col(static_cast<Eigen::Index>(index)));
      };
      const Eigen::Index count = is_indexed ? indices.size() : points.cols();
      const Eigen::Index step = mode == gl_triangles ? 3 : 1;
      require_few_triangles(triangles_ += static_cast<std::size_t>(count / step));
      for (Eigen::Index i = 0; i + 2 < count; i += step) {
        report(progress_, "reading", static_cast<std::size_t>(i), static_cast<std::size_t>(count), 1 << 14);
        const Eigen::Index odd = mode == gl_triangle_strip ? i % 2 : 0;
        mesh.faces.push_back({vertex(mode == gl_triangle_fan ? 0 : i), vertex(i + 1 + odd), vertex(i + 2 - odd)});
      }
    }
    mesh.points = std::move(welder).points();
    return mesh;
  }

  GlbFile file_;
  const ProgressCallback& progress_;
  std::vector<SceneNode> nodes_{1};                      // The first is the scene.
  std::map<const nlohmann::json*, std::size_t> places_;  // Of nodes and meshes among those.
  std::vector<std::pair<std::size_t, const nlohmann::json*>> pending_;
  std::size_t elements_read_ = 0;
  std::size_t triangles_ = 0;
};

}  // namespace

IndexedMesh parse_glb(std::string bytes, const std::string& source, const ProgressCallback& progress) {
  return naming_file(source, [&] {
    try {
      return GlbReader(bytes, progress).run();
    } catch (const nlohmann::json::exception& error) {
      const std::string_view cause = error.what();
      fail(ErrorCode::bad_file, "its JSON is not that of glTF: ", cause.substr(cause.find(' ') + 1, 200));
    }
  });
}

}  // namespace brep::detail
