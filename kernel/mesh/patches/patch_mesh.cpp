// Each patch becomes a regular grid. Opposite sides of a patch, and the sides on one edge, get the same number of
// steps, so the grids meet point for point and no crack can open.
#include "core/arguments.hpp"
#include "core/disjoint_sets.hpp"
#include "core/math.hpp"
#include "mesh/patches/patch_links.hpp"

namespace brep {
namespace {

using detail::PatchLinks;

// Triangles of the steps h and k miss a surface by at most (h^2 |duu| + 2 h k |duv| + k^2 |dvv|) / 8.
Vec2 steps_needed(const BezierPatch& patch, double chord) {
  const PatchGeometry& p = patch.points;
  Vec2 bend = Vec2::Zero();
  double twist = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      if (j < 3) twist = std::max(twist, 9 * (p[i][j] - p[i + 1][j] - p[i][j + 1] + p[i + 1][j + 1]).norm());
      if (i == 2) continue;
      bend.x() = std::max(bend.x(), 6 * (p[i][j] - 2 * p[i + 1][j] + p[i + 2][j]).norm());
      bend.y() = std::max(bend.y(), 6 * (p[j][i] - 2 * p[j][i + 1] + p[j][i + 2]).norm());
    }
  }
  return ((bend.array() + twist) / (4 * chord)).sqrt().ceil().max(1);
}

std::vector<std::uint32_t> steps_of_sides(const PatchSet& set, const PatchLinks& links, double chord) {
  constexpr double max_triangles = 5e7;
  detail::DisjointSets alike(links.sides.size());
  for (std::uint32_t side = 0; side < links.sides.size(); ++side) {
    alike.unite(side, side ^ 2U);
    alike.unite(side, links.sides[side].edge);
  }
  std::vector<double> needed(links.sides.size());
  for (std::uint32_t side = 0; side < links.sides.size(); ++side) {
    // A curved edge keeps three steps, so that two edges with the same ends, or a closed one, stay apart.
    const double own = steps_needed(set.patches[side / 4], chord)[side % 2];
    needed[alike.find(side)] = std::max(needed[alike.find(side)], own > 1 ? std::max(own, 3.0) : own);
  }
  double triangles = 0;
  for (std::uint32_t side = 0; side < needed.size(); side += 4)
    triangles += 2 * needed[alike.find(side)] * needed[alike.find(side + 1)];
  if (triangles > max_triangles) {
    detail::fail(ErrorCode::limit, "tessellate: the chord tolerance ", chord, " needs over ", max_triangles,
                 " triangles");
  }
  std::vector<std::uint32_t> steps(needed.size());
  for (std::uint32_t side = 0; side < steps.size(); ++side)
    steps[side] = static_cast<std::uint32_t>(needed[alike.find(side)]);
  return steps;
}

class PatchMesher {
 public:
  PatchMesher(const PatchSet& set, double chord)
      : set_(set),
        links_(set),
        steps_(steps_of_sides(set, links_, chord)),
        corner_point_(steps_.size()),
        edge_points_(steps_.size()) {}

  PatchMesh mesh() && {
    for (std::uint32_t side = 0; side < steps_.size(); ++side) add_side(side);
    for (std::uint32_t patch = 0; patch < set_.patches.size(); ++patch) add_patch(patch);
    return std::move(mesh_);
  }

 private:
  std::uint32_t add_point(const Vec3& point) {
    mesh_.points.push_back(point);
    return static_cast<std::uint32_t>(mesh_.points.size() - 1);
  }

  void add_side(std::uint32_t side) {
    const PatchLinks::Side& link = links_.sides[side];
    const CubicBezier3 curve = detail::side_curve(set_, side);
    corner_point_[side] = link.vertex == side ? add_point(curve.points[0]) : corner_point_[link.vertex];
    edge_points_[side] = static_cast<std::uint32_t>(mesh_.points.size());
    if (link.edge != side || link.uses == 0) return;
    for (std::uint32_t step = 1; step < steps_[side]; ++step)
      add_point(curve.point(static_cast<double>(step) / steps_[side]));
  }

  // The point `step` steps along a side, short of its end.
  std::uint32_t point_on(std::uint32_t side, std::uint32_t step) const {
    const PatchLinks::Side& link = links_.sides[side];
    if (step == 0 || link.uses == 0) return corner_point_[side];
    return edge_points_[link.edge] + (link.sense == Sense::forward ? step : steps_[side] - step) - 1;
  }

  void add_patch(std::uint32_t index) {
    const BezierPatch& patch = set_.patches[index];
    const std::uint32_t side = 4 * index;
    const std::uint32_t rows = steps_[side];
    const std::uint32_t columns = steps_[side + 1];
    const auto first_normal = static_cast<std::uint32_t>(mesh_.normals.size());
    std::vector<std::uint32_t> grid;
    for (std::uint32_t i = 0; i <= rows; ++i) {
      for (std::uint32_t j = 0; j <= columns; ++j) {
        const Vec2 uv(static_cast<double>(i) / rows, static_cast<double>(j) / columns);
        mesh_.normals.push_back(patch.normal(uv));
        if (j == 0 && i < rows) {
          grid.push_back(point_on(side, i));
        } else if (i == rows && j < columns) {
          grid.push_back(point_on(side + 1, j));
        } else if (j == columns && i > 0) {
          grid.push_back(point_on(side + 2, rows - i));
        } else {
          grid.push_back(i == 0 ? point_on(side + 3, columns - j) : add_point(patch.point(uv)));
        }
      }
    }
    const auto add_triangle = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
      if (grid[a] == grid[b] || grid[b] == grid[c] || grid[c] == grid[a]) return;
      mesh_.triangles.push_back(
          {{grid[a], grid[b], grid[c]}, {first_normal + a, first_normal + b, first_normal + c}, index});
    };
    for (std::uint32_t cell = 0; cell < rows * columns; ++cell) {
      const std::uint32_t low = cell + cell / columns;
      const std::uint32_t high = low + columns + 1;
      add_triangle(low, high, high + 1);
      add_triangle(low, high + 1, low + 1);
    }
  }

  const PatchSet& set_;
  PatchLinks links_;
  std::vector<std::uint32_t> steps_;
  std::vector<std::uint32_t> corner_point_;
  std::vector<std::uint32_t> edge_points_;  // For the first side of an edge, the first of its inner points.
  PatchMesh mesh_;
};

}  // namespace

PatchMesh tessellate(const PatchSet& set, double chord) {
  detail::require_positive("tessellate", "chord tolerance", chord);
  return PatchMesher(set, chord).mesh();
}

}  // namespace brep
