#pragma once

#include <brep/io/file_path.hpp>
#include <brep/io/model.hpp>
#include <brep/mesh/convert.hpp>

// Pictures of solids, made without a display or a GPU. These are in brep::pictures.
namespace brep {

enum class Viewpoint : unsigned char { iso, front, back, left, right, top, bottom };

/// From the solid toward the eye. The front is seen from -y, and z is up.
Vec3 direction_of(Viewpoint viewpoint);

enum class HiddenLines : unsigned char { removed, dashed, shown };

/// An entity that is coloured and labelled, by default with its handle.
struct Highlight {
  EntityId entity;
  std::optional<std::string> label;
};

/// A labelled point, which shows through the solid.
struct Marker {
  Vec3 point;
  std::string label;
};

struct ViewOptions {
  /// From the solid toward the eye. The projection is parallel.
  Vec3 from = direction_of(Viewpoint::iso);
  /// In pixels, each from 16 to 4096. A page fills its window instead.
  int width = 1200;
  int height = 900;
  HiddenLines hidden = HiddenLines::removed;
  std::vector<Highlight> highlights{};
  std::vector<Marker> markers{};
  /// A line under a picture, or the name of a page. It is set in the installed fonts, as labels are.
  std::string title{};
  Colour colour{0.55, 0.66, 0.79};
  /// Further solids, such as the tools of an operation, drawn as outlines that hide nothing.
  std::vector<Solid> ghosts{};
  ProgressCallback progress{};
};

/// Draws the solid, by the path's extension, as a shaded .png, a line drawing in .svg, or an .html page to explore it
/// in. It need not be valid. Throws Error{io}, Error{out_of_range} for a highlight that the solid does not have, and
/// Error{invalid_argument} for another extension or a bad option.
void view(const Solid& solid, const FilePath& path, const ViewOptions& options = {});

/// Draws parts in their places and colours. Handles are those of one solid made of them all, in order, and the page
/// validates each part on its own.
void view(const std::vector<NamedSolid>& parts, const FilePath& path, const ViewOptions& options = {});

/// Draws where an operation on `solid` failed: the error's point, its message, and those of its entities that the
/// solid has.
void view(const Solid& solid, const Error& error, const FilePath& path, ViewOptions options = {});

/// Draws a mesh, which may be open, with its defects lit. It takes no highlights.
void view(const IndexedMesh& mesh, const FilePath& path, const ViewOptions& options = {});

}  // namespace brep
