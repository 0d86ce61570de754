// The 3D Manufacturing Format: a zip archive around one XML model, as its core specification has it.
#include "core/message.hpp"
#include "io/archive/zip.hpp"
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

}  // namespace

std::string three_mf_bytes(const IndexedMesh& mesh, Encoding /*encoding*/) {
  const std::string model = three_mf_model(triangulated(mesh));
  return zipped(std::array{ZipEntry{"[Content_Types].xml", three_mf_types},
                           ZipEntry{"_rels/.rels", three_mf_relationships}, ZipEntry{"3D/3dmodel.model", model}});
}

}  // namespace brep::detail
