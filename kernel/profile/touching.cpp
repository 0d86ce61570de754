#include "profile/touching.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "profile/overlay.hpp"

namespace brep::detail {
namespace {

// Tangent curves stay within the reach of each other for about sqrt(reach radius). Up to this many times that, with
// the size of the drawing for the radius, they only touch.
constexpr double touching_lengths = 10;

struct ContourPass {
  std::size_t contour;
  bool is_leaving;
};

// Contours only touch at a vertex if each comes and goes by turns around it, and no two of them interleave. Then
// neighbours can be paired off until none is left. Gives two that remain.
std::optional<std::array<std::size_t, 2>> crossing_contours(std::span<const ContourPass> passes) {
  SmallVector<ContourPass> open;
  for (const ContourPass& pass : passes) {
    const bool pairs =
        !open.empty() && open.back().contour == pass.contour && open.back().is_leaving != pass.is_leaving;
    pairs ? open.pop_back() : open.push_back(pass);
  }
  if (!open.empty()) return std::array{open[0].contour, open[1].contour};
  for (std::size_t i = 0; i < passes.size(); ++i) {
    const ContourPass& next = passes[(i + 1) % passes.size()];
    if (next.contour == passes[i].contour && next.is_leaving == passes[i].is_leaving) {
      return std::array{next.contour, next.contour};
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::vector<Region>> regions_if_touching(std::span<const Path> contours, const Tolerance& tolerance) {
  std::vector<WeightedSegment> segments;
  add_weighted(contours, {1, 0}, segments);
  const Arrangement arrangement(segments, reach_for(tolerance));
  const PlanarGraph& graph = arrangement.graph();
  const auto is_simple = [](const auto& fan) { return fan.size() <= 2; };
  if (!graph.was_changed && std::ranges::all_of(arrangement.fans(), is_simple)) return std::nullopt;

  const auto contour_of = [&](const Strand& strand) {
    const auto is_before = [&](const Path& path) { return path.segments().back().number() < strand.curve.number(); };
    return static_cast<std::size_t>(std::ranges::partition_point(contours, is_before) - contours.begin());
  };
  Box2 box;
  for (const Vec2& vertex : graph.vertices) box.extend(vertex);
  std::vector<bool> is_merged(graph.vertices.size());
  for (const Strand& strand : graph.doubled) {
    is_merged[strand.from] = is_merged[strand.to] = true;
    if (length(strand.curve) <= touching_lengths * std::sqrt(graph.reach * box.diagonal().norm())) continue;
    const Vec2 point = strand.curve.point(0.5);
    fail_at(ErrorCode::self_intersection, lifted(point), "profile: contour ", contour_of(strand),
            " runs along itself or another at ", point, "; use fill() for outlines that overlap");
  }
  for (std::size_t vertex = 0; vertex < graph.vertices.size(); ++vertex) {
    if (is_merged[vertex] || is_simple(arrangement.fans()[vertex])) continue;
    std::vector<ContourPass> passes;
    for (const Dart dart : arrangement.fans()[vertex])
      passes.push_back({contour_of(graph.strands[dart / 2]), dart % 2 == 0});
    if (const auto pair = crossing_contours(passes)) {
      const auto [a, b] = std::minmax((*pair)[0], (*pair)[1]);
      fail_at(ErrorCode::self_intersection, lifted(graph.vertices[vertex]), "profile: contour ", a, " crosses ",
              a == b ? "itself" : message("contour ", b), " at ", graph.vertices[vertex],
              "; use fill() for outlines that overlap");
    }
  }
  std::vector<Region> regions = arrangement.regions(winding_rule(FillRule::even_odd), Joining::same_number);
  if (regions.empty()) {
    const Vec2& point = contours.front().start();
    fail_at(ErrorCode::degenerate, lifted(point), "profile: the outline at ", point, " encloses no area");
  }
  return regions;
}

}  // namespace brep::detail
