// Other systems cut a face open so that it has one outer loop. An edge that one loop runs along both ways is such a
// cut, and taking it out splits that loop in two. An edge between two loops of one face keeps the face from having a
// handle, and stays.
#include <algorithm>
#include <utility>

#include "geometry/chart.hpp"
#include "io/step/read/body.hpp"
#include "io/step/read/curves.hpp"

namespace brep::detail {
namespace {

// The places of two uses of one edge in the loop.
std::optional<std::pair<std::size_t, std::size_t>> find_seam(std::span<const StepBody::Side> loop,
                                                             std::vector<Index>& seen_at) {
  for (Index i = 0; i < loop.size(); ++i) {
    const Index first = std::exchange(seen_at[loop[i].edge], i);
    if (first < i && loop[first].edge == loop[i].edge) return std::pair(first, i);
  }
  return std::nullopt;
}

// Where a free-form surface closes in a crease, or not quite, the edge there is a true one.
bool can_wrap(const Surface& surface) {
  if (surface.kind() < SurfaceKind::extrusion) return true;
  const Chart chart(surface, Tolerance().linear);
  return !chart.creased(u_axis) && !chart.creased(v_axis) &&
         (chart.extent(u_axis).repeats || chart.extent(v_axis).repeats);
}

void drop_seams_of(StepBody& body, StepBody::Patch& face, std::vector<Index>& seen_at, std::vector<bool>& was_on_seam) {
  for (std::size_t i = 0; i < face.loops.size();) {
    const auto seam = find_seam({face.loops[i].data(), face.loops[i].size()}, seen_at);
    if (!seam || !can_wrap(face.geometry.surface)) {
      ++i;
      continue;
    }
    auto& loop = face.loops[i];
    const auto first = loop.begin() + static_cast<std::ptrdiff_t>(seam->first);
    const auto second = loop.begin() + static_cast<std::ptrdiff_t>(seam->second);
    const Index near = body.origin(*first);
    const Index far = body.target(*first);
    body.edges[first->edge].is_dropped = true;
    was_on_seam[near] = was_on_seam[far] = true;
    SmallVector<StepBody::Side, 4> between(first + 1, second);
    loop.erase(first, second + 1);
    if (loop.empty()) face.lone_vertices.push_back(near);
    between.empty() ? face.lone_vertices.push_back(far) : face.loops.push_back(std::move(between));
  }
}

// Joins the two edges at a vertex if they are parts of one curve, and gives whether it did.
bool join_at(StepBody& body, Index vertex, Index kept_place, Index gone_place) {
  StepBody::Border& kept = body.edges[kept_place];
  StepBody::Border& gone = body.edges[gone_place];
  if (kept_place == gone_place || !kept.curve || !gone.curve || kept.curve->index() != gone.curve->index())
    return false;
  const bool is_in_line = (kept.end == vertex) == (gone.start == vertex);
  if (is_in_line != (kept.sense == gone.sense)) return false;
  const Index far = gone.start == vertex ? gone.end : gone.start;
  const Index start = kept.start == vertex ? far : kept.start;
  const Index end = kept.start == vertex ? kept.end : far;
  if (kept.geometry.curve != gone.geometry.curve) return false;
  const std::optional<EdgeGeometry> whole =
      part_between(kept.geometry.curve, kept.geometry.sense, body.points[start], body.points[end], start == end);
  if (!whole) return false;
  kept.start = start;
  kept.end = end;
  kept.geometry = *whole;
  gone.is_dropped = true;
  return true;
}

}  // namespace

void drop_seams(StepBody& body) {
  std::vector<Index> seen_at(body.edges.size(), no_index);
  std::vector<bool> was_on_seam(body.points.size());
  for (StepBody::Patch& face : body.faces) drop_seams_of(body, face, seen_at, was_on_seam);

  std::vector<SmallVector<Index, 3>> edges_at(body.points.size());
  for (Index edge = 0; edge < body.edges.size(); ++edge) {
    if (body.edges[edge].is_dropped) continue;
    edges_at[body.edges[edge].start].push_back(edge);
    edges_at[body.edges[edge].end].push_back(edge);
  }

  for (Index vertex = 0; vertex < body.points.size(); ++vertex) {
    if (!was_on_seam[vertex] || edges_at[vertex].size() != 2) continue;
    const Index kept = edges_at[vertex][0];
    const Index gone = edges_at[vertex][1];
    if (!join_at(body, vertex, kept, gone)) continue;
    const Index far = body.edges[gone].start == vertex ? body.edges[gone].end : body.edges[gone].start;
    std::ranges::replace(edges_at[far], gone, kept);
  }
  for (StepBody::Patch& face : body.faces) {
    for (auto& loop : face.loops) {
      loop.erase(
          std::remove_if(loop.begin(), loop.end(), [&](const auto& side) { return body.edges[side.edge].is_dropped; }),
          loop.end());
    }
    std::erase_if(face.loops, [](const auto& loop) { return loop.empty(); });
  }
}

}  // namespace brep::detail
