// Seen along an edge, its faces are rays. Going round, each face that runs against the edge starts a wedge of material,
// and each that runs with it ends one. Where bodies only touch, the two kinds alternate, and neighbours are paired.
// Where bodies overlap they do not, and the faces are paired by the body that each seems to belong to.
#include "mesh/polygons/contacts.hpp"

#include <algorithm>
#include <brep/core/frame.hpp>
#include <map>

#include "core/disjoint_sets.hpp"
#include "core/math.hpp"

namespace brep::detail {
namespace {

// However thin a face is, it lies on no other that it makes a larger angle with.
constexpr double widest_coincident_angle = 1e-2;

bool rises(const FaceSides& sides, MeshIndex side) { return sides.from(side) < sides.to(side); }

/// 1 if the faces look outward on the whole, and -1 if the file has them inside out.
double mesh_orientation(const IndexedMesh& mesh, const std::vector<PolygonShape>& shapes) {
  const Vec3& anchor = mesh.points[mesh.faces[0][0]];
  double volume = 0;
  for (const PolygonShape& shape : shapes) volume += shape.area.dot(shape.centre - anchor);
  return volume < 0 ? -1 : 1;
}

class ContactSplitter {
 public:
  ContactSplitter(const IndexedMesh& mesh, const FaceSides& sides, double noise)
      : mesh_(mesh), sides_(sides), noise_(noise), patches_(mesh.faces.size()) {
    for (std::size_t face = 0; face < mesh.faces.size(); ++face) shapes_.emplace_back(mesh, face);
    orientation_ = mesh_orientation(mesh, shapes_);
    for (MeshIndex edge = 0; edge < sides.edge_count(); ++edge) {
      const std::span<const MeshIndex> uses = sides.of_edge(edge);
      if (uses.size() == 2) patches_.unite(sides.face(uses[0]), sides.face(uses[1]));
    }
  }

  /// Reorders the sides of one edge into pairs.
  void pair(std::span<MeshIndex> uses) {
    if (!pair_by_wedge(uses)) pair_by_body(uses);
  }

 private:
  bool ends_wedge(MeshIndex side) const { return rises(sides_, side) == (orientation_ > 0); }

  bool pair_by_wedge(std::span<MeshIndex> uses) const {
    const VertexPair ends = pair_of(sides_.from(uses[0]), sides_.to(uses[0]));
    const Vec3 along = (mesh_.points[ends[1]] - mesh_.points[ends[0]]).normalized();
    const Vec3 x = along.unitOrthogonal();
    const Vec3 y = along.cross(x);
    std::vector<std::pair<double, MeshIndex>> rays;
    for (const MeshIndex side : uses) {
      const PolygonShape& shape = shapes_[sides_.face(side)];
      const Vec3 inward = shape.area.cross(rises(sides_, side) ? along : Vec3(-along));
      // Faces that lie on each other are of two bodies, so each is turned a little into its own material.
      const double doubt = std::min(noise_ / shape.width, widest_coincident_angle);
      const double angle = std::atan2(inward.dot(y), inward.dot(x)) + (ends_wedge(side) ? -doubt : doubt);
      rays.emplace_back(wrapped(angle, 0, two_pi), side);
    }
    std::ranges::sort(rays);
    if (ends_wedge(rays[0].second)) std::ranges::rotate(rays, rays.begin() + 1);
    for (std::size_t i = 0; i < rays.size(); ++i) {
      if (ends_wedge(rays[i].second) != (i % 2 == 1)) return false;
    }
    std::ranges::transform(rays, uses.begin(), &std::pair<double, MeshIndex>::second);
    return true;
  }

  /// Faces that ordinary edges connect are of one body. For the rest, files list one body after another.
  void pair_by_body(std::span<MeshIndex> uses) {
    std::map<MeshIndex, int> balance;
    const auto patch_of = [&](MeshIndex side) { return patches_.find(sides_.face(side)); };
    for (const MeshIndex side : uses) balance[patch_of(side)] += rises(sides_, side) ? 1 : -1;
    std::array<std::vector<std::pair<MeshIndex, MeshIndex>>, 2> ways;
    for (const MeshIndex side : uses)
      ways[rises(sides_, side) ? 1 : 0].emplace_back(balance[patch_of(side)] == 0 ? patch_of(side) : no_mesh_index,
                                                     side);
    for (auto& way : ways) std::ranges::sort(way);
    for (std::size_t i = 0; i < uses.size(); ++i) uses[i] = ways[i % 2][i / 2].second;
  }

  const IndexedMesh& mesh_;
  const FaceSides& sides_;
  double noise_;
  std::vector<PolygonShape> shapes_;
  double orientation_ = 1;
  DisjointSets patches_;
};

}  // namespace

bool split_crowded_edges(const IndexedMesh& mesh, FaceSides& sides, double noise) {
  for (MeshIndex edge = 0; edge < sides.edge_count(); ++edge) {
    const std::span<const MeshIndex> uses = sides.of_edge(edge);
    const auto rising = std::ranges::count_if(uses, [&](MeshIndex side) { return rises(sides, side); });
    if (uses.size() != 2 && 2 * rising != std::ssize(uses)) return false;
  }
  ContactSplitter splitter(mesh, sides, noise);
  std::vector<MeshIndex> pairs;
  for (MeshIndex edge = 0; edge < sides.edge_count(); ++edge) {
    const std::span<const MeshIndex> uses = sides.of_edge(edge);
    pairs.insert(pairs.end(), uses.begin(), uses.end());
    const std::span<MeshIndex> own = std::span(pairs).last(uses.size());
    if (own.size() > 2) splitter.pair(own);
  }
  sides.regroup(std::move(pairs));
  return true;
}

}  // namespace brep::detail
