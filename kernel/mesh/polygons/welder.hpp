#pragma once

#include <brep/mesh/polygons.hpp>

namespace brep::detail {

/// Numbers points in order of appearance. One within the tolerance of an earlier one gets the lowest such number, and
/// is not kept. Constant time a point, by hashing a grid.
class Welder {
 public:
  explicit Welder(double tolerance = 0) : tolerance_(tolerance), slots_(64, no_mesh_index) {}

  /// Throws Error{invalid_argument} if the point is not finite.
  MeshIndex number(const Vec3& point);

  const std::vector<Vec3>& points() const& { return points_; }
  std::vector<Vec3> points() && { return std::move(points_); }

 private:
  Vec3 cell_of(const Vec3& point) const;
  std::size_t slot_of(const Vec3& cell) const;
  void store(MeshIndex index);

  double tolerance_;
  std::vector<Vec3> points_;
  std::vector<MeshIndex> slots_;
};

}  // namespace brep::detail
