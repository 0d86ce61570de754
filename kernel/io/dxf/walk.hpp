#pragma once

#include "io/drawing/artwork.hpp"
#include "io/drawing/notes.hpp"
#include "io/dxf/records.hpp"

namespace brep::detail {

/// What a DXF shows from one direction.
struct DxfView {
  Artwork artwork;
  DrawingNotes notes;
  /// In the view's coordinates. Any plane through them holds all of the artwork.
  std::vector<Vec3> points{};
  /// The first entity that is not level, such as "ARC on line 120"; empty if there is none.
  std::string tilted{};
};

/// Model space, or if that is empty the first layout that is not, as seen from +z after `map`. Fills that an outline
/// may stand for, those of hatches and SOLIDs, are the ones with the even-odd rule.
DxfView dxf_view(const DxfFile& file, const Transform& map, const DrawingOptions& options, DrawingNotes notes);

}  // namespace brep::detail
