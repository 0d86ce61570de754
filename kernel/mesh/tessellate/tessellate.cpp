#include <brep/mesh/tessellate.hpp>
#include <brep/query/measure.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/message.hpp"
#include "mesh/tessellate/edge_sampler.hpp"
#include "query/solid_index.hpp"

// Each edge is sampled once, and both its faces use those points, so the mesh is closed without any welding. A face
// that finds the samples too coarse, because they cross or because its normal turns too fast along them, asks for more.
// Then it and the neighbour on that edge are meshed again.
namespace brep {
namespace detail {
namespace {

constexpr int most_resampling_rounds = 24;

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
        sampler_(solid, fineness),
        faces_(solid.index_bound<Face>()) {}

  Tessellation run() {
    std::vector<Face> waiting(faces(solid_).begin(), faces(solid_).end());
    for (int round = 0; !waiting.empty(); ++round) {
      for (std::size_t i = 0; i < waiting.size(); ++i) {
        if (round == 0) report(progress_, "tessellating", i, waiting.size());
        mesh_face(waiting[i], round < most_resampling_rounds);
      }
      waiting = sampler_.resample();
    }
    return collect();
  }

 private:
  bool is_triangle(Face face) const {
    int count = 0;
    for (const Edge edge : edges(solid_, face)) {
      if (++count > 3 || solid_.geometry(edge).curve || sampler_.samples()[edge.index()].points.size() > 2)
        return false;
    }
    return count == 3 && is_planar(solid_, face);
  }

  void mesh_face(Face face, bool may_request) {
    if (is_triangle(face)) return;
    const Domain& domain = shape_of(solid_, face).domain();
    FaceOutline outline = outline_face(solid_, domain, sampler_.samples(), sampler_.points(), fineness_);
    const std::size_t requested = sampler_.request_count();
    if (may_request) sampler_.request_where_coarse(domain, outline);
    if (sampler_.request_count() > requested) return;
    TriangulatedRegion region = triangulate_region(outline.outlines);
    if (!region.conflicts.empty()) {
      if (may_request) sampler_.request_beside_nodes(domain, outline);
      if (sampler_.request_count() > requested) return;
      region = triangulate_touching_region(outline.outlines);
    }
    if (!region.conflicts.empty()) {
      if (may_request) sampler_.request_where_conflicting(domain, outline, region.conflicts);
      if (sampler_.request_count() > requested) return;
      const Vec3 place = outline.nodes[region.conflicts[0][0]].point;
      throw Error(ErrorCode::invalid_solid, message("tessellate: the edges of face ", face, " cross near ", place),
                  place, {face});
    }
    const auto at_risk = [&](const MeshNode& a, const MeshNode& b) {
      return sampler_.share_another_face(face, a.shared, b.shared);
    };
    for (const Index node : refine_face(domain, fineness_, at_risk, outline, region.mesh)) {
      if (may_request) sampler_.request_split(domain, outline.nodes[node]);
    }
    if (sampler_.request_count() > requested) return;
    faces_[face.index()] = std::make_unique<FaceTriangles>(triangles_of(face, domain, outline.nodes, region.mesh));
    triangle_count_ += faces_[face.index()]->triangles.size();
    if (may_request) fineness_.require_room(static_cast<double>(triangle_count_) / 2);
  }

  FaceTriangles triangles_of(Face face, const Domain& domain, std::vector<MeshNode>& nodes,
                             const Delaunay& mesh) const {
    FaceTriangles result;
    const bool planar = is_planar(solid_, face);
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
    std::vector<Index> shared(sampler_.points().size(), no_index);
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
          corner = corner < sampler_.points().size()
                       ? number(shared[corner], sampler_.points()[corner], result.points)
                       : number(own[own_point(corner)], part.points[own_point(corner)], result.points);
        }
        for (Index& at : triangle.normals) at = number(normals[at], part.normals[at], result.normals);
        result.triangles.push_back(triangle);
      }
    }
    fineness_.require_room(static_cast<double>(result.triangles.size()));
    for (const Edge edge : edges(solid_)) {
      std::vector<Index> points = sampler_.samples()[edge.index()].points;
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
  EdgeSampler sampler_;
  std::vector<std::unique_ptr<FaceTriangles>> faces_;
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
