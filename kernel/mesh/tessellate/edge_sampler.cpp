#include "mesh/tessellate/edge_sampler.hpp"

#include <brep/topology/adjacency.hpp>

#include "geometry/shapes.hpp"
#include "query/solid_index.hpp"

namespace brep::detail {
namespace {

// Samples closer than this part of an edge's range are one.
constexpr double same_sample = 1e-9;

}  // namespace

EdgeSampler::EdgeSampler(const Solid& solid, const Fineness& fineness)
    : solid_(solid), fineness_(fineness), edges_(solid.index_bound<Edge>()), points_(solid.index_bound<Vertex>()) {
  for (const Vertex vertex : vertices(solid)) points_[vertex.index()] = solid.point(vertex);
  for (const Face face : faces(solid)) {
    if (!is_planar(solid, face)) require_side_crossings(shape_of(solid, face).domain());
  }
  for (const Edge edge : edges(solid)) sample_edge(edge);
  part_parallel_edges();
}

SmallVector<Face> EdgeSampler::faces_at(Index point) const {
  SmallVector<Face> found;
  const Index vertex_bound = solid_.index_bound<Vertex>();
  if (point < vertex_bound) {
    std::ranges::copy(faces(solid_, solid_.at<Vertex>(point)), std::back_inserter(found));
  } else {
    std::ranges::copy(faces(solid_, edge_of_point_[point - vertex_bound]), std::back_inserter(found));
  }
  return found;
}

// Of a planar and a curved face, the curved one gives way.
bool EdgeSampler::share_another_face(Face face, Index a, Index b) const {
  const bool planar = is_planar(solid_, face);
  if (planar && std::max(a, b) >= solid_.index_bound<Vertex>()) return false;
  const SmallVector<Face> first = faces_at(a);
  const auto is_common = [&](Face other) {
    return other != face && (!planar || is_planar(solid_, other)) && std::ranges::count(first, other) > 0;
  };
  return std::ranges::any_of(faces_at(b), is_common);
}

// Where a solid touches itself, two edges may join the same vertices. Each then needs a point of its own.
void EdgeSampler::part_parallel_edges() {
  std::vector<std::tuple<Index, Index, Edge>> single;
  for (const Edge edge : edges(solid_)) {
    const std::vector<Index>& points = edges_[edge.index()].points;
    if (points.size() == 2) single.emplace_back(std::min(points[0], points[1]), std::max(points[0], points[1]), edge);
  }
  std::ranges::sort(single);
  for (std::size_t i = 1; i < single.size(); ++i) {
    const auto& [low, high, edge] = single[i];
    if (low != std::get<0>(single[i - 1]) || high != std::get<1>(single[i - 1])) continue;
    for (const Edge one : {edge, std::get<2>(single[i - 1])})
      requests_.emplace(one, solid_.geometry(one).range.middle());
  }
  resample();
}

void EdgeSampler::require_side_crossings(const Domain& domain) {
  for (std::size_t i = 0; i < domain.circuit_count(); ++i) {
    const Track* before = &domain.circuit(i).back();
    for (const Track& track : domain.circuit(i)) {
      if (before->on_side() != track.on_side()) {
        const Track& on_edge = track.on_side() ? *before : track;
        const Edge edge = solid_.edge(domain.borders()[on_edge.border].half_edge);
        edges_[edge.index()].parameters.push_back(track.on_side() ? before->t_to : track.t_from);
      }
      before = &track;
    }
  }
}

void EdgeSampler::sample_edge(Edge edge) {
  const EdgeGeometry& geometry = solid_.geometry(edge);
  EdgeSamples& samples = edges_[edge.index()];
  std::vector<double> stops = std::exchange(samples.parameters, {geometry.range.low});
  std::ranges::sort(stops);
  const double slack = same_sample * geometry.range.length();
  std::erase_if(stops, [&](double t) { return t > geometry.range.high - slack; });
  stops.push_back(geometry.range.high);

  Fineness fineness = fineness_;
  if (!std::ranges::all_of(faces(solid_, edge), [&](Face face) { return is_ruled(solid_.geometry(face).surface); }))
    fineness = fineness.for_doubly_curved();
  for (const double stop : stops) {
    if (stop <= samples.parameters.back() + slack) continue;
    if (geometry.curve) sample_arc({geometry.curve, {samples.parameters.back(), stop}}, fineness, samples.parameters);
    samples.parameters.push_back(stop);
  }
  fineness_.require_room(
      2.0 * static_cast<double>(points_.size() + samples.parameters.size() - solid_.index_bound<Vertex>()));
  const HalfEdge rising = solid_.half_edge(edge, geometry.curve ? geometry.sense : Sense::forward);
  samples.points.reserve(samples.parameters.size());
  samples.points.push_back(solid_.origin(rising).index());
  for (std::size_t i = 1; i + 1 < samples.parameters.size(); ++i)
    samples.points.push_back(add_point(edge, samples.parameters[i]));
  samples.points.push_back(solid_.target(rising).index());
}

Index EdgeSampler::add_point(Edge edge, double t) {
  points_.push_back(solid_.point(edge, t));
  edge_of_point_.push_back(edge);
  return static_cast<Index>(points_.size() - 1);
}

// Carries out the requests for more samples, and gives the faces that must be meshed again.
std::vector<Face> EdgeSampler::resample() {
  std::set<Face> touched;
  for (const auto& [edge, t] : std::exchange(requests_, {})) {
    for (const Face face : faces(solid_, edge)) touched.insert(face);
    EdgeSamples& samples = edges_[edge.index()];
    if (std::abs(samples.parameters[samples.nearest(t)] - t) <= same_sample * solid_.geometry(edge).range.length())
      continue;
    const auto place = std::ranges::lower_bound(samples.parameters, t) - samples.parameters.begin();
    samples.parameters.insert(samples.parameters.begin() + place, t);
    samples.points.insert(samples.points.begin() + place, add_point(edge, t));
  }
  return {touched.begin(), touched.end()};
}

// Asks for a sample within the segment that starts at `node`: the nearest to one of `beside` if that is well inside.
void EdgeSampler::request_split(const Domain& domain, const MeshNode& node, std::initializer_list<Vec3> beside) {
  if (node.border == no_index) return;
  const Border& border = domain.borders()[node.border];
  const Arc segment{border.arc.curve, between(node.t, node.next_t)};
  const Interval well_inside{segment.range.at(0.01), segment.range.at(0.99)};
  double t = segment.range.middle();
  for (const Vec3& point : beside) {
    if (well_inside.contains(segment.nearest(point))) t = segment.nearest(point);
  }
  requests_.emplace(solid_.edge(border.half_edge), t);
  ++request_count_;
}

void EdgeSampler::request_where_coarse(const Domain& domain, const FaceOutline& outline) {
  const Chart& chart = domain.chart();
  const double cosine = std::cos(fineness_.angle * (1 + 1e-9));
  const std::vector<Index>& next = outline.outlines.next;
  for (Index i = 0; i < next.size(); ++i) {
    const MeshNode& a = outline.nodes[i];
    const MeshNode& b = outline.nodes[next[i]];
    const bool turns =
        !a.pole && !b.pole && a.normal.dot(b.normal) < cosine && (b.point - a.point).norm() > fineness_.smallest;
    const double period = chart.extent(u_axis).period();
    const bool rounds_pole = !a.pole && !b.pole && period > 0 && std::abs(b.uv.x() - a.uv.x()) > period / 4;
    if (turns || rounds_pole || next[next[i]] == i) request_split(domain, a);
  }
}

// Chords of curves that run close cross until their samples are side by side.
void EdgeSampler::request_where_conflicting(const Domain& domain, const FaceOutline& outline,
                                            const std::vector<Conflict>& conflicts) {
  const auto start = [&](Index i) { return outline.nodes[i].point; };
  const auto end = [&](Index i) { return start(outline.outlines.next[i]); };
  const auto split_if_curved = [&](Index i, Index other) {
    const MeshNode& node = outline.nodes[i];
    if (node.border == no_index || (end(i) - start(i)).norm() <= 1e3 * domain.tolerance()) return;
    const bool straight = domain.borders()[node.border].arc.curve.kind() == CurveKind::line;
    if (!straight) request_split(domain, node, {start(other), end(other)});
  };
  constexpr int most_strays = 16;
  int strays = 0;
  for (const auto& [first, second] : conflicts) {
    if (first != second) {
      // Segments that are side by side already and still in conflict touch, and more samples would not part them.
      const auto together = [&](const Vec3& a, const Vec3& b) { return (a - b).norm() <= 8 * domain.tolerance(); };
      if (outline.outlines.points[first] == outline.outlines.points[second]) continue;
      if (together(start(first), end(second)) && together(end(first), start(second))) continue;
      split_if_curved(first, second);
      split_if_curved(second, first);
    } else if (++strays <= most_strays) {
      for (Index i = 0; i < outline.outlines.next.size(); ++i) {
        if ((start(first) - start(i)).dot(start(first) - end(i)) < 0) split_if_curved(i, first);
      }
    }
  }
}

}  // namespace brep::detail
