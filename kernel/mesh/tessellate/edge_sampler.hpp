#pragma once

#include <set>

#include "mesh/tessellate/face_mesh.hpp"

namespace brep::detail {

/// The samples of all edges, which their faces share, and the faces' requests for more.
class EdgeSampler {
 public:
  /// Each edge gets a sample wherever a face's domain is cut across it, and as many between those as it needs.
  EdgeSampler(const Solid& solid, const Fineness& fineness);

  /// By the edges' indices.
  const std::vector<EdgeSamples>& samples() const { return edges_; }

  /// The vertices by index, and then the edges' samples.
  const std::vector<Vec3>& points() const { return points_; }

  bool share_another_face(Face face, Index a, Index b) const;

  /// Asks for a sample in the middle of the segment that starts at `node`.
  void request_split(const Domain& domain, const MeshNode& node);
  void request_where_coarse(const Domain& domain, const FaceOutline& outline);
  void request_beside_nodes(const Domain& domain, const FaceOutline& outline);
  void request_where_conflicting(const Domain& domain, const FaceOutline& outline,
                                 const std::vector<Conflict>& conflicts);
  std::size_t request_count() const { return request_count_; }

  std::vector<Face> resample();

 private:
  SmallVector<Face> faces_at(Index point) const;
  bool are_joined(Vertex a, Vertex b) const;
  void request(const Domain& domain, const MeshNode& node, double t);

  void require_side_crossings(const Domain& domain);
  void sample_edge(Edge edge);
  void part_parallel_edges();
  Index add_point(Edge edge, double t);

  const Solid& solid_;
  Fineness fineness_;
  std::vector<EdgeSamples> edges_;
  std::vector<Vec3> points_;
  std::vector<Edge> edge_of_point_;  // For those after the vertices.
  std::set<std::pair<Edge, double>> requests_;
  std::size_t request_count_ = 0;
};

}  // namespace brep::detail
