#include "mesh/patches/patch_links.hpp"

#include <optional>

#include "core/arguments.hpp"
#include "core/box_tree.hpp"
#include "core/disjoint_sets.hpp"

namespace brep::detail {
namespace {

std::optional<Sense> shared_sense(const CubicBezier3& a, const CubicBezier3& b, double tolerance) {
  const auto near = [&](const Vec3& p, const Vec3& q) { return (p - q).norm() <= tolerance; };
  if (std::equal(a.points.begin(), a.points.end(), b.points.rbegin(), near)) return Sense::reversed;
  if (std::equal(a.points.begin(), a.points.end(), b.points.begin(), near)) return Sense::forward;
  return std::nullopt;
}

}  // namespace

void require_finite_set(const PatchSet& set) {
  require_positive("patch set", set.tolerance);
  for (const BezierPatch& patch : set.patches) {
    for (const auto& row : patch.points) require_all_finite("patch set", "each control point", row);
  }
}

PatchLinks::PatchLinks(const PatchSet& set) : sides(4 * set.patches.size()), shell(set.patches.size()) {
  require_finite_set(set);
  const double tolerance = set.tolerance.linear;
  DisjointSets corners(sides.size());
  DisjointSets groups(shell.size());
  std::vector<Box3> middles(sides.size());
  for (std::uint32_t side = 0; side < sides.size(); ++side) {
    const CubicBezier3 curve = side_curve(set, side);
    sides[side].edge = side;
    if (std::ranges::all_of(curve.points, [&](const Vec3& p) { return (p - curve.points[0]).norm() <= tolerance; })) {
      corners.unite(side, next(side));
    } else {
      middles[side] = grown(Box3(curve.point(0.5)), tolerance);
    }
  }
  const BoxTree<3> tree(middles);
  for (std::uint32_t side = 0; side < sides.size(); ++side) {
    if (middles[side].isEmpty() || sides[side].edge != side) continue;
    sides[side].uses = 1;
    tree.overlapping(middles[side], [&](std::uint32_t other) {
      if (other <= side || sides[other].edge != other) return;
      const std::optional<Sense> sense = shared_sense(side_curve(set, side), side_curve(set, other), tolerance);
      if (!sense) return;
      sides[other] = {.edge = side, .sense = *sense};
      ++sides[side].uses;
      corners.unite(side, *sense == Sense::forward ? other : next(other));
      corners.unite(next(side), *sense == Sense::forward ? next(other) : other);
      groups.unite(side / 4, other / 4);
    });
  }
  for (std::uint32_t side = 0; side < sides.size(); ++side) {
    sides[side].uses = sides[sides[side].edge].uses;
    sides[side].vertex = corners.find(side);
    shell[side / 4] = groups.find(side / 4);
  }
}

}  // namespace brep::detail
