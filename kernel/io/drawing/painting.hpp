#pragma once

#include <brep/io/drawing.hpp>

#include "io/drawing/artwork.hpp"

// A drawing read as paint on white paper.
namespace brep::detail {

struct PaintingOptions {
  double reach = 0;
  WhitePaint white = WhitePaint::paper;
  /// Strokes under this width are cut lines, and leave no ink.
  double thin = 0;
  ProgressCallback progress{};
};

/// The points at which the last ink or white that shows through its windows is ink. Segments are numbered in order.
std::vector<Region> ink_of(const Artwork& artwork, const PaintingOptions& options);

}  // namespace brep::detail
