#pragma once

#include <brep/geometry/curve.hpp>

#include "core/roots.hpp"
#include "geometry/spline.hpp"

// Every curve is, exactly, a chain of rational Bezier spans. That turns questions about any curve into the roots of
// polynomials, all of which can be found.
namespace brep::detail {

/// The coordinates of a span in some frame: (x, y, z) / w.
struct RationalCoordinates {
  Bernstein x;
  Bernstein y;
  Bernstein z;
  Bernstein w;  ///< Of degree 0 for a polynomial span.
};

/// A part of a curve as a rational Bezier in s from 0 to 1.
struct BezierSpan {
  enum class Pace { linear, angular };

  SmallVector<Weighted, 10> control;
  Interval range;  ///< Of the curve's own parameter.
  Pace pace = Pace::linear;

  /// The curve's own parameter at s.
  double parameter(double s) const;

  bool rational() const;

  /// The box of the control points, which holds the span.
  Box3 hull() const;

  RationalCoordinates coordinates(const Frame& frame) const;
};

using BezierSpans = SmallVector<BezierSpan, 4>;

/// The span over `range`, which lies between two neighbouring breaks.
BezierSpan bezier_span(const Curve& curve, Interval range);

/// The spans over a finite `range`, in order. Those of a conic are at most a quarter turn.
BezierSpans bezier_spans(const Curve& curve, Interval range);

/// The ends of `range` and the places between them where the curve's formula changes, or a conic has made another
/// quarter turn at most.
SmallVector<double> span_breaks(const Curve& curve, Interval range);

/// A range of angles in equal parts of a quarter turn at most, by their ends.
SmallVector<double> quarter_turns(Interval range);

/// The numerator of the derivative of f / w^power.
Bernstein quotient_slope(const Bernstein& f, const Bernstein& w, int power);

/// The parameters strictly inside `range`, in rising order, that split the curve into parts along which
/// `direction . point` only rises or only falls.
Roots turning_points(const Curve& curve, Interval range, const Vec3& direction);

/// The range of `direction . point` over the curve.
Interval extent(const Curve& curve, Interval range, const Vec3& direction);

/// A box that holds the curve, not always the least, and quicker than bounds().
Box3 rough_bounds(const Curve& curve, Interval range);

/// The parameters in `range` where the distance to `point` may be least: both ends and every local extreme.
Roots distance_extremes(const Curve& curve, Interval range, const Vec3& point);

}  // namespace brep::detail
