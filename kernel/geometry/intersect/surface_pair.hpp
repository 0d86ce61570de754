#pragma once

#include <optional>

#include "geometry/chart.hpp"

namespace brep::detail {

/// A point of the first of two surfaces, and the foot of that point on the second.
struct Meeting {
  Foot first;
  Foot second;

  const Vec3& point() const { return first.point; }

  /// The height over the second surface.
  double gap() const { return second.height; }

  /// The gradient of the gap within the first surface. Its length is the sine of the angle between the surfaces.
  Vec3 uphill() const { return second.normal - second.normal.dot(first.normal) * first.normal; }

  /// Whether the point is on the second surface, and not merely on its tangent plane past a border.
  bool on_both(double tolerance) const { return (first.point - second.point).norm() <= tolerance; }

  /// The direction of the section, of the same length.
  Vec3 along() const { return first.normal.cross(second.normal); }
};

/// The second derivative of the gap within the first surface, by its principal directions.
struct GapCurvature {
  std::array<Vec3, 2> directions;
  std::array<double, 2> values;  ///< The first is the larger in size.

  double between(const Vec3& a, const Vec3& b) const {
    return values[0] * directions[0].dot(a) * directions[0].dot(b) +
           values[1] * directions[1].dot(a) * directions[1].dot(b);
  }
};

/// Two surfaces, seen as one function on the first: the gap. Their section is where it is zero, and they are
/// tangent where its gradient is zero too. Nothing here uses parameters, so poles and seams are no special case.
class SurfacePair {
 public:
  SurfacePair(const Chart& first, const Chart& second) : first_(first), second_(second) {}

  const Chart& first() const { return first_; }
  const Chart& second() const { return second_; }

  /// The meeting nearest to `point`: of all, or on the sheets of an earlier one.
  Meeting at(const Vec3& point) const;
  Meeting at(const Vec3& point, const Meeting& earlier) const;

  GapCurvature curvature(const Meeting& meeting) const;

  /// The point of the section that Newton's method finds within `reach` of `start`.
  std::optional<Meeting> settle(const Meeting& start, double reach) const;

  /// The same, in the plane through `point` with the unit normal `across`.
  std::optional<Meeting> settle_in_plane(const Meeting& start, const Vec3& point, const Vec3& across,
                                         double reach) const;

  /// The point within `reach` of `start` where the surfaces are parallel. In a valley, the nearest such point.
  /// If the search does not settle, where it stops.
  std::optional<Meeting> level(const Meeting& start, double reach) const;

 private:
  const Chart& first_;
  const Chart& second_;
};

}  // namespace brep::detail
