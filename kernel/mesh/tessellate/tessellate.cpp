#include <brep/mesh/tessellate.hpp>
#include <brep/query/measure.hpp>
#include <brep/topology/adjacency.hpp>
#include <set>

#include "core/message.hpp"
#include "mesh/tessellate/face_mesh.hpp"
#include "query/solid_index.hpp"

// Each edge is sampled once, and both its faces use those points, so the mesh is closed without any welding. A face
// that finds the samples too coarse, because they cross or because its normal turns too fast along them, asks for more.
// Then it and the neighbour on that edge are meshed again.
namespace brep {
namespace detail {
namespace {

constexpr int most_resampling_rounds = 14;

// Samples closer than this part of an edge's range are one.
constexpr double same_sample = 1e-9;

/// A face's triangles, over shared points and points of its own. Its own are numbered down from the top.
struct FaceTriangles {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<Tessellation::Triangle> triangles;
};

Index own_point(std::size_t place) { return no_index - 1 - static_cast<Index>(place); }

class Tessellator {
 public:
  Tessellator(const Solid& solid, const Fineness& fineness, const ProgressCallback& progress)
      : solid_(solid),
        fineness_(fineness),
        progress_(progress),
        edges_(solid.index_bound<Edge>()),
        faces_(solid.index_bound<Face>()),
        points_(solid.index_bound<Vertex>()) {
    for (const Vertex vertex : vertices(solid)) points_[vertex.index()] = solid.point(vertex);
  }

  Tessellation run() {
    for (const Face face : faces(solid_)) {
      if (!is_triangle(face) && !is_planar(face)) require_side_crossings(shape_of(solid_, face).domain());
    }
    for (const Edge edge : edges(solid_)) sample_edge(edge);
    part_parallel_edges();
    std::vector<Face> waiting(faces(solid_).begin(), faces(solid_).end());
    for (int round = 0; !waiting.empty(); ++round) {
      for (std::size_t i = 0; i < waiting.size(); ++i) {
        if (round == 0) report(progress_, "tessellating", i, waiting.size());
        mesh_face(waiting[i], round < most_resampling_rounds);
      }
      waiting = resample();
    }
    return collect();
  }

 private:
  bool is_planar(Face face) const {
    return !solid_.geometry(face).surface || solid_.geometry(face).surface.kind() == SurfaceKind::plane;
  }

  bool is_ruled(Face face) const {
    const Surface& surface = solid_.geometry(face).surface;
    return !surface || surface.kind() <= SurfaceKind::cone || surface.kind() == SurfaceKind::extrusion;
  }

  bool is_triangle(Face face) const {
    int count = 0;
    for (const Edge edge : edges(solid_, face)) {
      if (++count > 3 || solid_.geometry(edge).curve || edges_[edge.index()].points.size() > 2) return false;
    }
    return count == 3 && is_planar(face);
  }

  SmallVector<Face> faces_at(Index point) const {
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
  bool share_another_face(Face face, Index a, Index b) const {
    const bool planar = is_planar(face);
    if (planar && std::max(a, b) >= solid_.index_bound<Vertex>()) return false;
    const SmallVector<Face> first = faces_at(a);
    const auto is_common = [&](Face other) {
      return other != face && (!planar || is_planar(other)) && std::ranges::count(first, other) > 0;
    };
    return std::ranges::any_of(faces_at(b), is_common);
  }

  // Where a solid touches itself, two edges may join the same vertices. Each then needs a point of its own.
  void part_parallel_edges() {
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

  void require_side_crossings(const Domain& domain) {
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

  void sample_edge(Edge edge) {
    const EdgeGeometry& geometry = solid_.geometry(edge);
    EdgeSamples& samples = edges_[edge.index()];
    std::vector<double> stops = std::exchange(samples.parameters, {geometry.range.low});
    std::ranges::sort(stops);
    const double slack = same_sample * geometry.range.length();
    std::erase_if(stops, [&](double t) { return t > geometry.range.high - slack; });
    stops.push_back(geometry.range.high);

    Fineness fineness = fineness_;
    if (!std::ranges::all_of(faces(solid_, edge), [&](Face face) { return is_ruled(face); }))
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

  Index add_point(Edge edge, double t) {
    points_.push_back(solid_.point(edge, t));
    edge_of_point_.push_back(edge);
    return static_cast<Index>(points_.size() - 1);
  }

  // Carries out the requests for more samples, and gives the faces that must be meshed again.
  std::vector<Face> resample() {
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
  void request_split(const Domain& domain, const MeshNode& node, std::initializer_list<Vec3> beside = {}) {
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

  void request_where_coarse(const Domain& domain, const FaceOutline& outline) {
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
  void request_where_conflicting(const Domain& domain, const FaceOutline& outline,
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

  void mesh_face(Face face, bool may_request) {
    if (is_triangle(face)) return;
    const Domain& domain = shape_of(solid_, face).domain();
    FaceOutline outline = outline_face(solid_, domain, edges_, points_, fineness_);
    const std::size_t requested = request_count_;
    if (may_request) request_where_coarse(domain, outline);
    if (request_count_ > requested) return;
    TriangulatedRegion region = triangulate_region(outline.outlines);
    if (!region.conflicts.empty()) {
      if (may_request) request_where_conflicting(domain, outline, region.conflicts);
      if (request_count_ > requested) return;
      region = triangulate_touching_region(outline.outlines);
    }
    if (!region.conflicts.empty()) {
      const Vec3 place = outline.nodes[region.conflicts[0][0]].point;
      throw Error(ErrorCode::invalid_solid, message("tessellate: the edges of face ", face, " cross near ", place),
                  place, {face});
    }
    const auto at_risk = [&](const MeshNode& a, const MeshNode& b) {
      return share_another_face(face, a.shared, b.shared);
    };
    for (const Index node : refine_face(domain, fineness_, at_risk, outline, region.mesh)) {
      if (may_request) request_split(domain, outline.nodes[node]);
    }
    if (request_count_ > requested) return;
    faces_[face.index()] = std::make_unique<FaceTriangles>(triangles_of(face, domain, outline.nodes, region.mesh));
    triangle_count_ += faces_[face.index()]->triangles.size();
    if (may_request) fineness_.require_room(static_cast<double>(triangle_count_) / 2);
  }

  FaceTriangles triangles_of(Face face, const Domain& domain, std::vector<MeshNode>& nodes,
                             const Delaunay& mesh) const {
    FaceTriangles result;
    const bool planar = is_planar(face);
    const double outward = sign(domain.sense());
    for (const MeshNode& node : std::span(nodes).first(planar ? 1 : nodes.size()))
      result.normals.emplace_back(outward * node.normal);
    for (Index side = 0; side < mesh.side_count(); side += 3) {
      if (!mesh.is_marked(side / 3)) continue;
      Tessellation::Triangle& triangle = result.triangles.emplace_back(Tessellation::Triangle{{}, {}, face});
      for (Index k = 0; k < 3; ++k) {
        const Index at = side + (domain.sense() == Sense::forward ? k : 2 - k);
        const MeshNode& node = nodes[mesh.origin(at)];
        MeshNode& first = nodes[node.same];
        if (node.shared == no_index && first.shared == no_index) {
          first.shared = own_point(result.points.size());
          result.points.push_back(first.point);
        }
        triangle.corners[k] = node.shared == no_index ? first.shared : node.shared;
        triangle.normals[k] = planar ? 0 : mesh.origin(at);
        if (!node.pole) continue;
        const Vec2 between_others = 0.5 * (nodes[mesh.target(at)].uv + nodes[mesh.origin(Delaunay::prev(at))].uv);
        triangle.normals[k] = static_cast<Index>(result.normals.size());
        result.normals.emplace_back(outward * domain.chart().normal(seen_from(node, between_others)));
      }
    }
    return result;
  }

  FaceTriangles lone_triangle(Face face) const {
    FaceTriangles result{{}, {normal(solid_, face)}, {{{}, {0, 0, 0}, face}}};
    std::ranges::transform(vertices(solid_, face), result.triangles[0].corners.begin(), &Vertex::index);
    return result;
  }

  // Numbers the points and normals that the triangles use, in the order of first use.
  Tessellation collect() {
    Tessellation result;
    result.triangles.reserve(triangle_count_);
    std::vector<Index> shared(points_.size(), no_index);
    const auto number = [](Index& known, const Vec3& value, std::vector<Vec3>& values) {
      if (known == no_index) values.push_back(value);
      return known == no_index ? known = static_cast<Index>(values.size() - 1) : known;
    };
    std::vector<Index> own;
    std::vector<Index> normals;
    for (const Face face : faces(solid_)) {
      const FaceTriangles part = faces_[face.index()] ? std::move(*faces_[face.index()]) : lone_triangle(face);
      own.assign(part.points.size(), no_index);
      normals.assign(part.normals.size(), no_index);
      for (Tessellation::Triangle triangle : part.triangles) {
        for (Index& corner : triangle.corners) {
          corner = corner < points_.size()
                       ? number(shared[corner], points_[corner], result.points)
                       : number(own[own_point(corner)], part.points[own_point(corner)], result.points);
        }
        for (Index& at : triangle.normals) at = number(normals[at], part.normals[at], result.normals);
        result.triangles.push_back(triangle);
      }
    }
    fineness_.require_room(static_cast<double>(result.triangles.size()));
    for (const Edge edge : edges(solid_)) {
      std::vector<Index>& points = edges_[edge.index()].points;
      const HalfEdge half = solid_.half_edge(edge);
      const bool seam = solid_.face(half) == solid_.face(solid_.twin(half)) && !is_crease(solid_.face(half));
      for (Index& point : points) point = shared[point];
      if (seam || std::ranges::count(points, no_index) > 0) continue;
      if (travel_of(solid_, half) == Sense::reversed) std::ranges::reverse(points);
      result.edges.push_back({edge, std::move(points)});
    }
    return result;
  }

  bool is_crease(Face face) const {
    const Chart& chart = shape_of(solid_, face).chart();
    return chart.creased(u_axis) || chart.creased(v_axis);
  }

  const Solid& solid_;
  Fineness fineness_;
  const ProgressCallback& progress_;
  std::vector<EdgeSamples> edges_;
  std::vector<std::unique_ptr<FaceTriangles>> faces_;
  std::vector<Vec3> points_;         // The vertices by index, and then the edges' samples.
  std::vector<Edge> edge_of_point_;  // For those samples.
  std::set<std::pair<Edge, double>> requests_;
  std::size_t request_count_ = 0;
  std::size_t triangle_count_ = 0;
};

}  // namespace
}  // namespace detail

Tessellation tessellate(const Solid& solid, const TessellationOptions& options) {
  if (options.chord) detail::require_positive("tessellate", "chord", *options.chord);
  detail::require_positive("tessellate", "angle", options.angle.radians());
  if (solid.empty()) return {};
  const double size = bounds(solid).sizes().norm();
  const double chord = options.chord.value_or(size / 1000);
  const detail::Fineness fineness{chord, std::min(options.angle, degrees(60)).radians(), std::min(chord, size / 1000),
                                  static_cast<double>(options.most_triangles)};
  return detail::Tessellator(solid, fineness, options.progress).run();
}

}  // namespace brep
