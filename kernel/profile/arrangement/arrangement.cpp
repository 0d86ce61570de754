// The stages: node the segments into a planar graph, order the strands around each vertex, trace the cycles that
// bound faces, and spread winding numbers across strands from the outside in. Geometry is asked only which face holds
// each connected part of the graph. Euler's formula then checks the order of the strands.
#include "profile/arrangement/arrangement.hpp"

#include "core/disjoint_sets.hpp"
#include "core/message.hpp"
#include "profile/contour_index.hpp"

namespace brep::detail {
namespace {

constexpr std::uint32_t no_cycle = ~0U;

// Each further attempt multiplies the reach by this.
constexpr double reach_growth = 2.7;
constexpr int most_attempts = 5;

// The reach is at least this many rounding errors of the coordinates.
constexpr double least_reach_in_noise = 32;

// Joining pieces may move them by this share of the reach.
constexpr double joining_slack = 0.005;

// Counter-clockwise contours with the clockwise ones that lie next inside them.
std::vector<Region> with_their_holes(std::vector<Path> contours) {
  std::vector<double> areas;
  areas.reserve(contours.size());
  for (const Path& contour : contours) areas.push_back(signed_area(contour));
  std::vector<std::uint32_t> parents(contours.size());
  const ContourIndex index(contours, 0);
  const Enclosures enclosures(index, areas);
  for (std::uint32_t c = 0; c < contours.size(); ++c) {
    // The only outer contours that a hole can touch are islands in it, and those are smaller.
    if (areas[c] <= 0) parents[c] = enclosures.around(c, [&](std::uint32_t other) { return areas[other] > 0; });
  }
  std::vector<Region> regions;
  std::vector<std::size_t> region_of(contours.size());
  for (std::uint32_t c = 0; c < contours.size(); ++c) {
    region_of[c] = regions.size();
    if (areas[c] > 0) regions.push_back({std::move(contours[c]), {}});
  }
  for (std::uint32_t c = 0; c < contours.size(); ++c) {
    if (areas[c] > 0) continue;
    const Vec2 point = contours[c].start();
    if (parents[c] == c) fail_at(ErrorCode::unsupported, lifted(point), "profile: cannot place the hole at ", point);
    regions[region_of[parents[c]]].holes.push_back(std::move(contours[c]));
  }
  return regions;
}

}  // namespace

Arrangement::Arrangement(std::span<const WeightedSegment> segments, double reach) {
  for (const WeightedSegment& segment : segments) {
    const Box2 box = rough_bounds(segment.curve);
    reach = std::max(reach, least_reach_in_noise * std::max(noise_in(box.min()), noise_in(box.max())));
  }
  for (int attempt = 0; attempt < most_attempts; ++attempt, reach *= reach_growth) {
    std::optional<PlanarGraph> graph = noded(segments, reach);
    if (!graph) continue;
    graph_ = std::move(*graph);
    fans_ = fans_of(graph_);
    trace_cycles();
    if (label_cycles()) return;
  }
  fail(ErrorCode::unsupported, "profile: cannot tell the curves apart, even at a tolerance of ", reach / reach_growth);
}

void Arrangement::trace_cycles() {
  next_.resize(2 * graph_.strands.size());
  for (const SmallVector<Dart, 4>& fan : fans_) {
    for (std::size_t i = 0; i < fan.size(); ++i) next_[twin_dart(fan[(i + 1) % fan.size()])] = fan[i];
  }
  cycle_of_.assign(next_.size(), no_cycle);
  first_darts_.clear();
  for (Dart first = 0; first < next_.size(); ++first) {
    if (cycle_of_[first] != no_cycle) continue;
    for (Dart dart = first; cycle_of_[dart] == no_cycle; dart = next_[dart]) {
      cycle_of_[dart] = static_cast<std::uint32_t>(first_darts_.size());
    }
    first_darts_.push_back(first);
  }
}

bool Arrangement::label_cycles() {
  const std::size_t count = first_darts_.size();
  DisjointSets parts(count);
  for (Dart dart = 0; dart < next_.size(); dart += 2) parts.unite(cycle_of_[dart], cycle_of_[twin_dart(dart)]);
  std::vector<Path> cycles;
  std::vector<double> areas;
  std::vector<std::uint32_t> outer_of(count);  // Of a connected part, the cycle with the least area.
  for (std::uint32_t c = 0; c < count; ++c) {
    Path& cycle = cycles.emplace_back(graph_.vertices[origin_of(graph_, first_darts_[c])]);
    for (Dart dart = first_darts_[c]; cycle.segments().empty() || dart != first_darts_[c]; dart = next_[dart]) {
      cycle.append(curve_of(graph_, dart));
    }
    areas.push_back(signed_area(cycle));
    if (parts.find(c) == c || areas[c] < areas[outer_of[parts.find(c)]]) outer_of[parts.find(c)] = c;
  }
  std::vector<std::uint32_t> outers;
  for (std::uint32_t c = 0; c < count; ++c) {
    if (parts.find(c) == c) outers.push_back(outer_of[c]);
  }
  const auto lone_vertices = std::ranges::count_if(fans_, [](const auto& fan) { return fan.empty(); });
  const std::size_t vertices = fans_.size() - static_cast<std::size_t>(lone_vertices);
  if (vertices + count != graph_.strands.size() + 2 * outers.size()) return false;

  std::ranges::sort(outers, {}, [&](std::uint32_t c) { return areas[c]; });
  const bool counts_depth = std::ranges::all_of(graph_.strands, [](const Strand& s) { return s.weight == Winding{}; });
  const ContourIndex index(cycles, 0);
  const Enclosures enclosures(index, areas);
  windings_.assign(count, {});
  std::vector<bool> is_labelled(count);
  for (const std::uint32_t outer : outers) {
    const auto is_face = [&](std::uint32_t c) { return is_labelled[c] && outer_of[parts.find(c)] != c; };
    windings_[outer] = windings_[enclosures.around(outer, is_face)];
    if (!spread_windings(outer, counts_depth, is_labelled)) return false;
  }
  return true;
}

bool Arrangement::spread_windings(std::uint32_t outer, bool counts_depth, std::vector<bool>& is_labelled) {
  std::vector<std::uint32_t> queue{outer};
  is_labelled[outer] = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Winding here = windings_[queue[i]];
    Dart dart = first_darts_[queue[i]];
    do {
      const Winding& weight = graph_.strands[dart / 2].weight;
      const int sense = dart % 2 == 0 ? 1 : -1;
      const Winding across{here[0] + (counts_depth ? 1 : -sense * weight[0]), here[1] - sense * weight[1]};
      const std::uint32_t other = cycle_of_[twin_dart(dart)];
      if (!is_labelled[other]) {
        is_labelled[other] = true;
        windings_[other] = across;
        queue.push_back(other);
      }
      if (!counts_depth && windings_[other] != across) return false;
      dart = next_[dart];
    } while (dart != first_darts_[queue[i]]);
  }
  return true;
}

std::vector<Region> Arrangement::regions(const WindingRule& rule, Joining joining) const {
  std::vector<bool> is_material(windings_.size());
  for (std::size_t c = 0; c < windings_.size(); ++c) is_material[c] = rule(windings_[c]);
  const auto is_boundary = [&](Dart d) { return is_material[cycle_of_[d]] && !is_material[cycle_of_[twin_dart(d)]]; };
  // Starting from the lowest numbers keeps contours in the order in which they were drawn.
  std::vector<Dart> starts;
  for (Dart dart = 0; dart < next_.size(); ++dart) {
    if (is_boundary(dart)) starts.push_back(dart);
  }
  std::ranges::sort(starts, {}, [&](Dart dart) { return std::pair(graph_.strands[dart / 2].curve.number(), dart); });
  std::vector<int> visits(fans_.size());
  for (const Dart dart : starts) ++visits[origin_of(graph_, dart)];

  std::vector<Path> contours;
  std::vector<bool> is_traced(next_.size());
  for (Dart dart : starts) {
    std::vector<ContourPiece> pieces;
    while (!is_traced[dart]) {
      is_traced[dart] = true;
      pieces.push_back({curve_of(graph_, dart), visits[origin_of(graph_, dart)] > 1});
      dart = next_[dart];
      while (!is_boundary(dart)) dart = next_[twin_dart(dart)];
    }
    if (!pieces.empty()) contours.push_back(joined_contour(pieces, joining, joining_slack * graph_.reach));
  }
  return with_their_holes(std::move(contours));
}

void add_weighted(std::span<const Path> paths, const Winding& weight, std::vector<WeightedSegment>& segments) {
  for (const Path& path : paths) {
    for (const Segment& segment : path.segments()) segments.push_back({segment, weight});
  }
}

}  // namespace brep::detail
