#include "mesh/polygons/welder.hpp"

#include <bit>

#include "core/arguments.hpp"

namespace brep::detail {

// Cells are wide enough that most points are near no side of theirs, and offset so that round coordinates are not.
Vec3 Welder::cell_of(const Vec3& point) const {
  constexpr double tolerances_across = 16;
  return tolerance_ > 0 ? Vec3((point.array() / (tolerances_across * tolerance_) + 0.37).floor()) : point;
}

std::size_t Welder::slot_of(const Vec3& cell) const {
  std::uint64_t hash = 0;
  for (const double coordinate : cell) {
    hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0);  // The sum turns -0 into 0.
    hash = (hash ^ (hash >> 32U)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 29U;
  }
  return hash & (slots_.size() - 1);
}

void Welder::store(MeshIndex index) {
  std::size_t slot = slot_of(cell_of(points_[index]));
  while (slots_[slot] != no_mesh_index) slot = (slot + 1) & (slots_.size() - 1);
  slots_[slot] = index;
}

MeshIndex Welder::number(const Vec3& point) {
  if (!all_numbers(point)) require_finite("mesh", "a point", point);
  const Vec3 low = cell_of(point.array() - tolerance_);
  const Vec3 high = cell_of(point.array() + tolerance_);
  const unsigned straddled =
      (low.x() != high.x() ? 1U : 0U) | (low.y() != high.y() ? 2U : 0U) | (low.z() != high.z() ? 4U : 0U);
  MeshIndex found = no_mesh_index;
  for (unsigned side = 0; side <= straddled; ++side) {
    if ((side & ~straddled) != 0) continue;
    const Vec3 cell(((side & 1U) != 0 ? high : low).x(), ((side & 2U) != 0 ? high : low).y(),
                    ((side & 4U) != 0 ? high : low).z());
    for (std::size_t slot = slot_of(cell); slots_[slot] != no_mesh_index; slot = (slot + 1) & (slots_.size() - 1)) {
      const Vec3& other = points_[slots_[slot]];
      if (other == point || (other - point).squaredNorm() < tolerance_ * tolerance_)
        found = std::min(found, slots_[slot]);
    }
  }
  if (found != no_mesh_index) return found;

  const auto index = static_cast<MeshIndex>(points_.size());
  points_.push_back(point);
  if (2 * points_.size() > slots_.size()) {
    slots_.assign(2 * slots_.size(), no_mesh_index);
    for (MeshIndex earlier = 0; earlier < index; ++earlier) store(earlier);
  }
  store(index);
  return index;
}

}  // namespace brep::detail
