#pragma once

#include "core/box_tree.hpp"
#include "io/drawing/artwork.hpp"
#include "io/drawing/notes.hpp"
#include "profile/chaining.hpp"

// A drawing read as lines to cut along.
namespace brep::detail {

/// Curves that can be searched by place.
class CurveIndex {
 public:
  explicit CurveIndex(std::vector<Segment> curves);

  const std::vector<Segment>& curves() const { return curves_; }

  /// Those whose boxes meet `box`.
  std::vector<Segment> near(const Box2& box) const;
  bool passes_within(double distance, const Vec2& point) const;
  /// Whether samples all along `path` are within `distance` of the curves.
  bool follows(const Path& path, double distance) const;
  /// For curves that are the contours of regions.
  bool encloses(const Vec2& point) const;

 private:
  std::vector<Segment> curves_;
  BoxTree<2> tree_;
};

/// Its curves if it is cut lines, or its centre line if it is a stroke under the width `thin`.
CutLines cut_lines_in(const Graphic& graphic, double thin);

/// All of those, chained into outlines. Where a window cuts through an outline, the window's edge closes it.
ChainedStrokes outlines_of(const Artwork& artwork, double thin, const DrawingOptions& options, double reach);

/// The regions of `outlines`, with warnings of what is in doubt. Throws Error{open_contour} for a gap, with
/// `advice` at the end of its message.
std::vector<Region> accepted(ChainedStrokes outlines, const DrawingOptions& options, DrawingNotes& notes,
                             std::string_view advice = {});

}  // namespace brep::detail
