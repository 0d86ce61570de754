#include <algorithm>

#include "core/message.hpp"
#include "io/file/file.hpp"
#include "io/view/scene.hpp"

namespace brep::detail::picture {
namespace {

void require_drawable(const std::filesystem::path& path, const ViewOptions& options) {
  const std::string extension = extension_of(path);
  if (extension != ".png" && extension != ".svg" && extension != ".html") {
    fail(ErrorCode::invalid_argument, "view: cannot write ", path.string(), ": the extension must be .png, .svg or .html");
  }
  if (std::min(options.width, options.height) < 16 || std::max(options.width, options.height) > 4096) {
    fail(ErrorCode::invalid_argument, "view: each side must be from 16 to 4096 pixels, not ", options.width, " by ", options.height);
  }
  require_positive("view", "the length of the direction", options.from.stableNorm());
  for (const Marker& marker : options.markers) require_finite("view", "a marker", marker.point);
  for (const double channel : {options.colour.red, options.colour.green, options.colour.blue}) {
    if (!Interval{0, 1}.contains(channel)) fail(ErrorCode::invalid_argument, "view: a colour runs from 0 to 1, not to ", channel);
  }
}

template <class Subject>
void draw(const Subject& subject, const Solid* solid, const std::filesystem::path& path, const ViewOptions& options) {
  require_drawable(path, options);
  const std::string extension = extension_of(path);
  // Facets stay within a fraction of a pixel, for a page at the size of a window.
  const Scene scene = scene_of(subject, options, 0.15 / (extension == ".html" ? 600 : std::max(options.width, options.height)));
  if (extension == ".html") return write_file(path, page_of(scene, solid, options));
  write_file(path, extension == ".png" ? png_of(scene, options) : svg_of(scene, options));
}

bool has_entity(const Solid& solid, EntityId id) {
  switch (id.kind) {
    case EntityKind::vertex: return static_cast<bool>(solid.find<Vertex>(id.index));
    case EntityKind::edge: return static_cast<bool>(solid.find<Edge>(id.index));
    case EntityKind::half_edge: return static_cast<bool>(solid.find<HalfEdge>(id.index));
    case EntityKind::loop: return static_cast<bool>(solid.find<Loop>(id.index));
    case EntityKind::face: return static_cast<bool>(solid.find<Face>(id.index));
    case EntityKind::shell: return static_cast<bool>(solid.find<Shell>(id.index));
  }
  return false;
}

}  // namespace
}  // namespace brep::detail::picture

namespace brep {

Vec3 direction_of(Viewpoint viewpoint) {
  switch (viewpoint) {
    case Viewpoint::front: return {0, -1, 0};
    case Viewpoint::back: return {0, 1, 0};
    case Viewpoint::left: return {-1, 0, 0};
    case Viewpoint::right: return {1, 0, 0};
    case Viewpoint::top: return {0, 0, 1};
    case Viewpoint::bottom: return {0, 0, -1};
    case Viewpoint::iso: break;
  }
  // A little off the true diagonal, along which a cube's near and far corners would coincide.
  return Vec3(0.75, -1.1, 0.85).normalized();
}

void view(const Solid& solid, const std::filesystem::path& path, const ViewOptions& options) {
  detail::picture::draw(solid, &solid, path, options);
}

void view(const Solid& solid, const Error& error, const std::filesystem::path& path, ViewOptions options) {
  for (const EntityId id : error.entities()) {
    if (detail::picture::has_entity(solid, id)) options.highlights.push_back({id});
  }
  if (error.point() && error.point()->allFinite()) options.markers.push_back({*error.point(), std::string(to_string(error.code()))});
  if (options.title.empty()) options.title = error.what();
  view(solid, path, options);
}

void view(const IndexedMesh& mesh, const std::filesystem::path& path, const ViewOptions& options) {
  if (!options.highlights.empty()) detail::fail(ErrorCode::invalid_argument, "view: a mesh has no entities to highlight");
  detail::picture::draw(mesh, nullptr, path, options);
}

}  // namespace brep
