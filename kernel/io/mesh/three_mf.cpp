// The 3D Manufacturing Format: a zip archive around one XML model, as its core specification has it.
#include <zip.h>

#include <memory>

#include "core/message.hpp"
#include "io/file/text.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/polygons/facets.hpp"

namespace brep::detail {
namespace {

constexpr std::string_view three_mf_types = R"(<?xml version="1.0" encoding="UTF-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
)";

constexpr std::string_view three_mf_relationships = R"(<?xml version="1.0" encoding="UTF-8"?>
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="model" Target="/3D/3dmodel.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
)";

std::string three_mf_model(const IndexedMesh& triangles) {
  std::string xml = R"(<?xml version="1.0" encoding="UTF-8"?>
<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02">
)";
  if (triangles.faces.empty()) return xml + "<resources/><build/></model>\n";
  xml += "<resources><object id=\"1\" type=\"model\"><mesh>\n<vertices>\n";
  for (const Vec3& point : triangles.points) {
    append_exact(xml += "<vertex x=\"", point.x());
    append_exact(xml += "\" y=\"", point.y());
    append_exact(xml += "\" z=\"", point.z());
    xml += "\"/>\n";
  }
  xml += "</vertices>\n<triangles>\n";
  for (const std::vector<MeshIndex>& face : triangles.faces) {
    xml += message("<triangle v1=\"", face[0], "\" v2=\"", face[1], "\" v3=\"", face[2], "\"/>\n");
  }
  return xml + "</triangles>\n</mesh></object></resources>\n<build><item objectid=\"1\"/></build>\n</model>\n";
}

void require_zip(bool succeeded) {
  if (!succeeded) fail(ErrorCode::io, "cannot pack the 3MF archive");
}

void add_to_zip(zip_t* archive, const char* name, std::string_view content) {
  zip_source_t* source = zip_source_buffer(archive, content.data(), content.size(), 0);
  const zip_int64_t added = zip_file_add(archive, name, source, 0);
  if (added < 0) zip_source_free(source);
  require_zip(added >= 0);
  // A fixed date, 1 January 1980, so that the same mesh gives the same bytes.
  constexpr zip_uint16_t first_dos_date = 1 << 5 | 1;
  constexpr zip_uint32_t quick_level = 3;
  const auto entry = static_cast<zip_uint64_t>(added);
  require_zip(zip_file_set_dostime(archive, entry, 0, first_dos_date, 0) == 0);
  require_zip(zip_set_file_compression(archive, entry, ZIP_CM_DEFLATE, quick_level) == 0);
}

}  // namespace

std::string three_mf_bytes(const IndexedMesh& mesh, Encoding /*encoding*/) {
  const std::string model = three_mf_model(triangulated(mesh));
  const std::unique_ptr<zip_source_t, void (*)(zip_source_t*)> buffer(zip_source_buffer_create(nullptr, 0, 0, nullptr),
                                                                      zip_source_free);
  std::unique_ptr<zip_t, void (*)(zip_t*)> archive(zip_open_from_source(buffer.get(), ZIP_TRUNCATE, nullptr),
                                                   zip_discard);
  require_zip(archive != nullptr);
  zip_source_keep(buffer.get());  // The archive gives up its own reference when it closes.
  add_to_zip(archive.get(), "[Content_Types].xml", three_mf_types);
  add_to_zip(archive.get(), "_rels/.rels", three_mf_relationships);
  add_to_zip(archive.get(), "3D/3dmodel.model", model);
  require_zip(zip_close(archive.get()) == 0);
  std::ignore = archive.release();

  zip_stat_t packed;
  require_zip(zip_source_stat(buffer.get(), &packed) == 0 && zip_source_open(buffer.get()) == 0);
  std::string bytes(packed.size, '\0');
  require_zip(zip_source_read(buffer.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
  return bytes;
}

}  // namespace brep::detail
