#include "io/drawing/artwork.hpp"

#include <set>

#include "core/box_tree.hpp"
#include "core/message.hpp"
#include "profile/chaining.hpp"
#include "profile/overlay.hpp"
#include "profile/regions.hpp"

namespace brep::detail {
namespace {

// Files round their coordinates to seven digits at best, so features under this share of a drawing's size are noise,
// up to a tenth of a micrometre.
constexpr double noise_share_of_drawing = 1e-7;
constexpr double most_drawing_reach = 1e-4;

// Beyond this, in millimetres, doubles no longer hold the tolerance.
constexpr double most_drawing_coordinate = 1e7;

// Curves whose boxes meet are compared, so copies that are heaped on one place cost the square of their number.
constexpr std::size_t most_meeting_pairs = 50'000'000;
constexpr std::size_t spare_pairs_per_curve = 64;

void require_no_heap(const std::vector<Box2>& boxes) {
  const std::size_t most = most_meeting_pairs + spare_pairs_per_curve * boxes.size();
  if (boxes.size() * boxes.size() / 2 <= most) return;
  // Counting them all would itself take seconds. Each pair is met from both its sides.
  constexpr std::size_t stride = 17;
  const BoxTree<2> tree(boxes);
  std::size_t met = 0;
  for (std::size_t i = 0; i < boxes.size(); i += stride) {
    tree.overlapping(boxes[i], [&](std::uint32_t) { met += stride; });
    if (met / 2 <= most) continue;
    const Vec2 place = boxes[i].center();
    fail_at(ErrorCode::limit, lifted(place), "over ", most_meeting_pairs,
            " pairs of its curves lie upon each other, as at ", place);
  }
}

double drawing_reach(const Artwork& artwork) {
  Box2 box;
  for (const Segment& stroke : artwork.strokes) box.extend(rough_bounds(stroke));
  for (const FilledShape& shape : artwork.fills) {
    for (const Path& path : shape.paths) box.extend(bounds(path));
  }
  if (box.isEmpty()) return reach_for({});
  const double furthest = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
  if (!(furthest <= most_drawing_coordinate)) {
    fail(ErrorCode::limit, "the drawing reaches ", furthest, " mm from its origin, beyond the limit of ",
         most_drawing_coordinate, "; check its unit, or scale it");
  }
  return std::clamp(noise_share_of_drawing * box.diagonal().norm(), reach_for({}), most_drawing_reach);
}

void scale_artwork(Artwork& artwork, double scale) {
  const Transform2 map(Eigen::Scaling(scale, scale));
  for (Segment& stroke : artwork.strokes) stroke = transformed(stroke, map);
  for (FilledShape& shape : artwork.fills) {
    for (Path& path : shape.paths) path = transformed(path, map);
  }
}

// `width` rounded up to two digits.
double bridging_gap(double width) {
  const double step = std::pow(10, std::floor(std::log10(width)) - 1);
  return (std::floor(width / step * (1 + 1e-6)) + 1) * step;
}

std::vector<Region> outlined(Artwork& artwork, const DrawingOptions& options, double reach) {
  std::vector<Box2> boxes;
  for (const Segment& stroke : artwork.strokes) boxes.push_back(rough_bounds(stroke));
  require_no_heap(boxes);
  ChainedStrokes outlines = chained(artwork.strokes, options.gap * options.scale, reach);
  if (outlines.gap && options.open_outlines == OpenOutlines::refuse) {
    const double width = (outlines.gap->to - outlines.gap->from).norm() / options.scale;
    fail_at(ErrorCode::open_contour, lifted(outlines.gap->from), "an outline has a gap of ", width, " mm between ",
            outlines.gap->from, " and ", outlines.gap->to, "; a gap option of ", bridging_gap(width), " (--gap ",
            bridging_gap(width), ") would bridge it, and --skip-open would leave the outline out");
  }
  if (outlines.open_count > 0) {
    artwork.warnings.push_back(message("left out ", outlines.open_count,
                                       outlines.open_count == 1 ? " stroke" : " strokes",
                                       " of no closed outline, such as the one that ends at ", outlines.open_end));
  }
  if (outlines.branching) {
    artwork.warnings.push_back(message("strokes branch at ", *outlines.branching,
                                       "; an area is solid if an odd number of strokes part it from the outside"));
  }
  return std::move(outlines.regions);
}

}  // namespace

std::vector<Region> united(std::span<const FilledShape> shapes, double reach, const ProgressCallback& progress) {
  std::vector<Box2> boxes;
  for (const FilledShape& shape : shapes) {
    for (const Path& path : shape.paths) {
      for (const Segment& segment : path.segments()) boxes.push_back(rough_bounds(segment));
    }
  }
  require_no_heap(boxes);
  if (shapes.size() == 1) return overlay(numbered_in_order(shapes[0].paths), {}, winding_rule(shapes[0].rule), reach);
  std::vector<Path> contours;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    report(progress, "filling", i, shapes.size());
    for (Region& region : overlay(shapes[i].paths, {}, winding_rule(shapes[i].rule), reach)) {
      contours.push_back(std::move(region.outer));
      std::ranges::move(region.holes, std::back_inserter(contours));
    }
  }
  return overlay(numbered_in_order(contours), {}, winding_rule(FillRule::non_zero), reach);
}

Drawing resolved(Artwork artwork, const DrawingOptions& options) {
  if (options.scale != 1) scale_artwork(artwork, options.scale);
  const double reach = drawing_reach(artwork);
  for (const auto& [kind, omission] : artwork.omissions) {
    const std::string more = omission.count > 1 ? message(" and ", omission.count - 1, " more") : "";
    artwork.warnings.push_back(message(kind, ": ", omission.first, more));
  }
  std::vector<Region> regions = united(artwork.fills, reach, options.progress);
  if (regions.empty()) {
    report(options.progress, "chaining", 0, 1);
    regions = outlined(artwork, options, reach);
  } else if (!artwork.strokes.empty()) {
    artwork.warnings.push_back(
        message("only filled shapes are read; strokes without a fill are left out, such as the one at ",
                artwork.strokes.front().start()));
  }
  if (regions.empty()) {
    std::string causes;
    for (const std::string& warning : artwork.warnings) causes += "; " + warning;
    fail(ErrorCode::degenerate, "nothing visible in the drawing encloses an area", causes);
  }
  return {ProfileAccess::make(std::move(regions), {}, {}), std::move(artwork.warnings)};
}

void require_present(std::string_view what, const std::vector<std::string>& wanted,
                     const std::vector<std::string>& present) {
  constexpr std::size_t most_listed = 20;
  for (const std::string& name : wanted) {
    if (std::ranges::find(present, name) != present.end()) continue;
    std::set<std::string_view> listed;
    std::string list;
    for (const std::string& other : present) {
      if (listed.size() < most_listed && listed.insert(other).second)
        list += message(list.empty() ? "\"" : ", \"", other, '"');
    }
    fail(ErrorCode::invalid_argument, "there is no ", what, " \"", name, "\"; the drawing has ",
         list.empty() ? "none" : list, listed.size() == most_listed ? " and others" : "");
  }
}

}  // namespace brep::detail
