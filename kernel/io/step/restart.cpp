#include "io/step/restart.hpp"

#include <optional>

#include "geometry/spline.hpp"

namespace brep::detail {
namespace {

// Where to start anew, if `used` is not within the range. It moves to a knot that is so near that a sliver would be
// left.
std::optional<double> new_start(const SplineBasis& basis, Interval used) {
  const Interval range = basis.range();
  const double sliver = 1e-9 * range.length();
  const double start = wrapped(used.low, range.low, range.length());
  const bool at_an_end = start <= range.low + sliver || start >= range.high - sliver;
  if (at_an_end || start + used.length() <= range.high + sliver) return std::nullopt;
  const auto knot = std::ranges::lower_bound(basis.knots(), start - sliver);
  return *knot <= start + sliver ? *knot : start;
}

// The part after `start`, followed by the part before it.
NurbsCurve3 rolled(const NurbsCurve3& curve, double start) {
  const Interval range = curve.range();
  const NurbsCurve3 head = trimmed(curve, {start, range.high});
  const NurbsCurve3 tail = trimmed(curve, {range.low, start});
  std::vector<double> knots(head.basis().knots().begin(), head.basis().knots().end() - 1);
  for (const double knot : tail.basis().knots()) {
    if (knot > range.low) knots.push_back(range.high + (knot - range.low));
  }
  std::vector<Vec3> points = head.points();
  points.insert(points.end(), tail.points().begin() + 1, tail.points().end());
  return {SplineBasis(curve.basis().degree(), std::move(knots)), std::move(points)};
}

// A rational spline as a list of polynomial ones that can be rolled on their own: for each row of control points, the
// weighted points and then the weights.
struct RolledRows {
  std::vector<NurbsCurve3> rows;

  template <class Control>
  RolledRows(const SplineBasis& basis, double start, std::size_t count, const Control& control) {
    for (std::size_t row = 0; row < count; ++row) {
      std::vector<Vec3> points;
      std::vector<Vec3> weights;
      for (std::size_t i = 0; i < basis.size(); ++i) {
        const Weighted point = control(row, i);
        points.emplace_back(point.head<3>());
        weights.emplace_back(point.w(), 0, 0);
      }
      rows.push_back(rolled({basis, std::move(points)}, start));
      rows.push_back(rolled({basis, std::move(weights)}, start));
    }
  }

  const SplineBasis& basis() const { return rows[0].basis(); }
  double weight(std::size_t row, std::size_t i) const { return rows[2 * row + 1].points()[i].x(); }
  Vec3 point(std::size_t row, std::size_t i) const { return rows[2 * row].points()[i] / weight(row, i); }
};

NurbsSurface transposed(const NurbsSurface& surface) {
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (std::size_t j = 0; j < surface.v_basis().size(); ++j) {
    for (std::size_t at = j; at < surface.points().size(); at += surface.v_basis().size()) {
      points.push_back(surface.points()[at]);
      if (!surface.weights().empty()) weights.push_back(surface.weights()[at]);
    }
  }
  return {surface.v_basis(), surface.u_basis(), std::move(points), std::move(weights)};
}

NurbsSurface restarted_along_v(const NurbsSurface& surface, Interval used) {
  const std::optional<double> start = new_start(surface.v_basis(), used);
  if (!start) return surface;
  const RolledRows rows(surface.v_basis(), *start, surface.u_basis().size(),
                        [&](std::size_t i, std::size_t j) { return control_point(surface, i, j); });
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (std::size_t i = 0; i < surface.u_basis().size(); ++i) {
    for (std::size_t j = 0; j < rows.basis().size(); ++j) {
      points.push_back(rows.point(i, j));
      if (!surface.weights().empty()) weights.push_back(rows.weight(i, j));
    }
  }
  return {surface.u_basis(), rows.basis(), std::move(points), std::move(weights)};
}

}  // namespace

NurbsCurve3 restarted(const NurbsCurve3& curve, Interval used) {
  const std::optional<double> start = new_start(curve.basis(), used);
  if (!start) return curve;
  const RolledRows rows(curve.basis(), *start, 1, [&](std::size_t, std::size_t i) { return control_point(curve, i); });
  std::vector<Vec3> points;
  std::vector<double> weights;
  for (std::size_t i = 0; i < rows.basis().size(); ++i) {
    points.push_back(rows.point(0, i));
    if (!curve.weights().empty()) weights.push_back(rows.weight(0, i));
  }
  return {rows.basis(), std::move(points), std::move(weights)};
}

NurbsSurface restarted(const NurbsSurface& surface, const Box2& used) {
  const NurbsSurface along_v = restarted_along_v(surface, {used.min().y(), used.max().y()});
  return transposed(restarted_along_v(transposed(along_v), {used.min().x(), used.max().x()}));
}

}  // namespace brep::detail
