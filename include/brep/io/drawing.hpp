#pragma once

#include <brep/core/progress.hpp>
#include <brep/io/file_path.hpp>
#include <brep/profile/profile.hpp>
#include <optional>
#include <string>
#include <vector>

// Profiles from and to drawings, chosen by the extension in either case. These are in brep::drawings.
namespace brep {

/// What to do about strokes whose ends nearly meet, but not within the gap.
enum class OpenOutlines : unsigned char { refuse, skip };

/// What an SVG's strokes and a DXF's wide polylines are: the area that they cover, or lines to cut along.
enum class Strokes : unsigned char { ink, cut_lines };

/// What white paint in an SVG is: paper, which takes away the material under it, or material like any other paint.
enum class WhitePaint : unsigned char { paper, material };

/// What to do about shapes beyond the edge of an SVG's page.
enum class OffPage : unsigned char { keep, crop };

/// What to do about a part of an SVG that would change the shape and cannot be applied, such as an image.
enum class Unsupported : unsigned char { refuse, skip };

struct DrawingOptions {
  /// If there are any, only these are read, hidden or not: DXF layers, or SVG groups by their label or id.
  std::vector<std::string> layers{};
  /// Likewise: SVG elements by their id, or DXF entities by their handle.
  std::vector<std::string> ids{};
  /// The millimetres in one unit of the file's coordinates, in place of what the file says.
  std::optional<double> unit{};
  /// Applied after the unit.
  double scale = 1;
  /// Loose ends of strokes that are no further apart than this, in millimetres before scaling, are joined.
  double gap = 0.001;
  OpenOutlines open_outlines = OpenOutlines::refuse;
  ProgressCallback progress{};
  /// Without these three the reader chooses, and warns where the drawing could mean the other choice.
  std::optional<Strokes> strokes{};
  std::optional<WhitePaint> white{};
  std::optional<OffPage> off_page{};
  Unsupported unsupported = Unsupported::refuse;
  /// The language tag that an SVG's systemLanguage is tested against.
  std::string language = "en";
};

/// What a drawing holds. Later releases may add members.
struct Drawing {
  /// In millimetres, with y up. It is never empty.
  Profile profile;
  /// What was chosen, skipped or approximated.
  std::vector<std::string> warnings;
};

/// Reads .svg, .svgz or .dxf. An SVG gives the ink that one sees on white paper: its fills and strokes in painting
/// order, clipped and masked. If it has only thin strokes, it gives their closed outlines, nested even-odd. A DXF gives
/// its closed outlines likewise, and its filled areas.
///
/// Throws Error{io}, Error{bad_file} with the line or the byte, Error{limit}, Error{open_contour} with the place and
/// the width of a gap, Error{unsupported} for what cannot be applied, Error{degenerate} if nothing encloses an area,
/// and Error{invalid_argument} for another extension, a bad option, or a layer or id that the file does not have.
Drawing read_drawing(const FilePath& path, const DrawingOptions& options = {});

/// Writes .svg or .dxf, in millimetres and in the coordinates of the profile's frame, with every curve exact. The
/// file appears whole or not at all. Throws Error{io}, and Error{invalid_argument} for another extension.
void write(const Profile& profile, const FilePath& path);

}  // namespace brep
