// Each node scales and turns its mesh into glTF's unit and axes. Points are in single precision, but a node's numbers
// are not. So where rounding would show, each body gets a node, and its points are taken from its own centre.
#include "io/file/binary.hpp"
#include "io/mesh/formats.hpp"
#include "io/mesh/gltf.hpp"
#include "io/stl/precision.hpp"
#include "mesh/polygons/components.hpp"
#include "mesh/polygons/facets.hpp"

namespace brep::detail {
namespace {

constexpr int gl_array_buffer = 34962;
constexpr int gl_element_array_buffer = 34963;

/// The document and its one buffer.
struct Gltf {
  /// Makes an accessor for the bytes from `start` on, and gives its number.
  std::size_t describe(std::size_t start, std::size_t count, const char* type, int component, int target) {
    const std::size_t number = json["accessors"].size();
    json["bufferViews"].push_back(
        {{"buffer", 0}, {"byteOffset", start}, {"byteLength", buffer.size() - start}, {"target", target}});
    json["accessors"].push_back(
        {{"bufferView", number}, {"componentType", component}, {"count", count}, {"type", type}});
    return number;
  }

  std::size_t add(const std::vector<Vec3>& vectors) {
    const std::size_t start = buffer.size();
    Eigen::AlignedBox3f box;
    for (const Vec3& vector : vectors) {
      const Eigen::Vector3f rounded = single_precision(vector);
      box.extend(rounded);
      for (const float coordinate : rounded) append_binary(buffer, coordinate);
    }
    const std::size_t number = describe(start, vectors.size(), "VEC3", gl_float, gl_array_buffer);
    json["accessors"][number]["min"] = {box.min().x(), box.min().y(), box.min().z()};
    json["accessors"][number]["max"] = {box.max().x(), box.max().y(), box.max().z()};
    return number;
  }

  std::size_t add(const std::vector<std::vector<MeshIndex>>& triangles) {
    const std::size_t start = buffer.size();
    for (const std::vector<MeshIndex>& triangle : triangles) {
      for (const MeshIndex vertex : triangle) append_binary(buffer, vertex);
    }
    return describe(start, 3 * triangles.size(), "SCALAR", gl_unsigned_int, gl_element_array_buffer);
  }

  /// Adds a node for triangles whose points are taken from `origin`.
  void add_node(const IndexedMesh& triangles, const std::vector<Vec3>& normals, const Vec3& origin) {
    const std::size_t number = json["nodes"].size();
    nlohmann::json primitive = {{"material", 0}};
    primitive["attributes"]["POSITION"] = add(triangles.points);
    if (!normals.empty()) primitive["attributes"]["NORMAL"] = add(normals);
    primitive["indices"] = add(triangles.faces);
    json["meshes"][number]["primitives"][0] = primitive;
    nlohmann::json& node = json["nodes"][number] = {
        {"mesh", number}, {"scale", {1e-3, 1e-3, 1e-3}}, {"rotation", {-std::sqrt(0.5), 0, 0, std::sqrt(0.5)}}};
    if (!origin.isZero(0)) node["translation"] = {origin.x() / 1e3, origin.z() / 1e3, -origin.y() / 1e3};
    json["scenes"][0]["nodes"].push_back(number);
  }

  void add_centred(const IndexedMesh& triangles, const std::vector<Vec3>& normals,
                   const std::vector<MeshIndex>& faces) {
    auto [body, sources] = submesh(triangles, faces);
    std::vector<Vec3> own_normals;
    Box3 box;
    for (const MeshIndex source : sources) {
      box.extend(triangles.points[source]);
      if (!normals.empty()) own_normals.push_back(normals[source]);
    }
    for (Vec3& point : body.points) point -= box.center();
    require_single_precision(body, "write a format that holds more digits, such as 3MF");
    add_node(body, own_normals, box.center());
  }

  nlohmann::json json;
  std::string buffer;
};

void append_glb_chunk(std::string& bytes, std::string_view type, std::string content, char padding) {
  content.resize((content.size() + 3) / 4 * 4, padding);
  append_binary(bytes, static_cast<std::uint32_t>(content.size()));
  (bytes += type) += content;
}

}  // namespace

std::string shaded_glb_bytes(const IndexedMesh& triangles, const std::vector<Vec3>& normals) {
  Gltf gltf;
  gltf.json["asset"] = {{"version", "2.0"}, {"generator", "brep"}};
  if (!triangles.faces.empty()) {
    // Centring costs nothing, so it is done sooner than STL turns to text.
    if (rounding_loss(triangles) <= negligible_rounding_loss / 10) {
      gltf.add_node(triangles, normals, Vec3::Zero());
    } else {
      for (const std::vector<MeshIndex>& faces : connected_faces(triangles))
        gltf.add_centred(triangles, normals, faces);
    }
    gltf.json["materials"][0]["pbrMetallicRoughness"] = {
        {"baseColorFactor", {0.55, 0.62, 0.72, 1}}, {"metallicFactor", 0.1}, {"roughnessFactor", 0.5}};
    gltf.json["scene"] = 0;
    gltf.json["buffers"][0]["byteLength"] = gltf.buffer.size();
  }

  std::string chunks;
  append_glb_chunk(chunks, "JSON", gltf.json.dump(), ' ');
  if (!gltf.buffer.empty()) append_glb_chunk(chunks, {"BIN\0", 4}, std::move(gltf.buffer), '\0');
  constexpr std::size_t header_bytes = 12;
  if (header_bytes + chunks.size() > std::numeric_limits<std::uint32_t>::max())
    fail(ErrorCode::limit, "a .glb file holds under 4 GB");
  std::string bytes = "glTF";
  append_binary(bytes, std::uint32_t{2});
  append_binary(bytes, static_cast<std::uint32_t>(header_bytes + chunks.size()));
  return bytes + chunks;
}

std::string glb_bytes(const IndexedMesh& mesh, Encoding /*encoding*/) {
  return shaded_glb_bytes(triangulated(mesh), {});
}

}  // namespace brep::detail
