#pragma once

#include <brep/profile/offset.hpp>
#include <span>

#include "profile/subpath.hpp"

// Strokes as SVG and PostScript draw them.
namespace brep::detail {

struct StrokePen {
  double width = 0;
  StrokeOptions options{};
  /// The lengths of a dash, a gap, a dash and so on: an even number with a positive sum. None for a solid line.
  std::vector<double> dashes{};
  /// How far into that pattern each subpath starts.
  double dash_offset = 0;
};

/// The area that `pen` covers along all of `subpaths`. A subpath or a dash with no length leaves the dot of its caps.
std::vector<Region> pen_regions(std::span<const Subpath> subpaths, const StrokePen& pen, double reach);

/// Closed paths whose winding numbers add up to more than 0 exactly where a solid pen covers `subpath`. There are none
/// if it stays within `reach` of a point.
std::vector<Path> stroke_traces(const Subpath& subpath, double width, const StrokeOptions& options, double reach);

std::vector<Region> where_positive(std::span<const Path> traces, double reach);

}  // namespace brep::detail
