#include "support/packages.hpp"

#include <zlib.h>

#include "io/archive/zip.hpp"
#include "io/file/binary.hpp"
#include "io/file/file.hpp"
#include "support/paths.hpp"

namespace brep::test {

using detail::append_binary, detail::message;

std::string zip_of(const ZipParts& parts) {
  std::vector<detail::ZipEntry> entries;
  for (const auto& [name, content] : parts) entries.push_back({name.c_str(), content});
  return detail::zipped(entries);
}

std::string gzipped(std::string_view text) {
  const ScratchFolder folder;
  gzFile file = gzopen((folder / "packed").c_str(), "wb");
  gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
  gzclose(file);
  return detail::read_file(folder / "packed", 1 << 30);
}

std::string three_mf_of(std::string_view model, ZipParts parts) {
  parts.emplace_back("_rels/.rels",
                     "<Relationships><Relationship Target='/3D/3dmodel.model' "
                     "Type='http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel'/></Relationships>");
  parts.emplace_back("3D/3dmodel.model", model);
  return zip_of(parts);
}

std::string glb_of(std::string_view json, std::string_view buffer) {
  const auto length = [](std::size_t value) {
    std::string bytes;
    append_binary(bytes, static_cast<std::uint32_t>(value));
    return bytes;
  };
  return message("glTF", length(2), length(28 + json.size() + buffer.size()), length(json.size()), "JSON", json,
                 length(buffer.size()), "BIN", '\0', buffer);
}

std::string tetrahedron_object(int id, std::string_view type) {
  return message("<object id='", id, "' type='", type, "'><mesh><vertices><vertex x='0' y='0' z='0'/>",
                 "<vertex x='1' y='0' z='0'/><vertex x='0' y='1' z='0'/><vertex x='0' y='0' z='1'/></vertices>",
                 "<triangles><triangle v1='0' v2='2' v3='1'/><triangle v1='0' v2='1' v3='3'/>",
                 "<triangle v1='1' v2='2' v3='3'/><triangle v1='0' v2='3' v3='2'/></triangles></mesh></object>");
}

// The points have a float between them. Then come the indices of triangles, of a strip, and of a fan.
std::string tetrahedron_buffer() {
  std::string bytes;
  for (const int value : {0, 0, 0, 9, 1, 0, 0, 9, 0, 1, 0, 9, 0, 0, 1, 9})
    append_binary(bytes, static_cast<float>(value));
  for (const int index : {0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2, 0, 2, 1, 3, 0, 2, 3, 0, 1, 2, 0})
    bytes += static_cast<char>(index);
  return bytes;
}

std::string tetrahedron_gltf(std::string_view members) {
  return message(
      R"({"asset":{"version":"2.0"},"buffers":[{"byteLength":87}],)",
      R"("bufferViews":[{"buffer":0,"byteLength":64,"byteStride":16},{"buffer":0,"byteOffset":64,"byteLength":23}],)",
      R"("accessors":[{"bufferView":0,"componentType":5126,"count":4,"type":"VEC3"},)",
      R"({"bufferView":1,"componentType":5121,"count":12,"type":"SCALAR"}],)",
      R"("meshes":[{"primitives":[{"attributes":{"POSITION":0},"indices":1}]}],)", members, '}');
}

}  // namespace brep::test
