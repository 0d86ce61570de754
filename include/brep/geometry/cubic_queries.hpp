#pragma once

#include <brep/core/interval.hpp>
#include <brep/core/tolerance.hpp>
#include <brep/geometry/cubic.hpp>
#include <type_traits>
#include <vector>

// The shape of one cubic, in 2D or 3D. The measures throw Error{invalid_argument} for a point that is not finite.
namespace brep {

/// The point at `t` by repeated interpolation, which is the most stable way.
template <int Dim>
Vec<Dim> de_casteljau(const CubicBezier<Dim>& cubic, double t);

template <int Dim>
struct CubicHalves {
  CubicBezier<Dim> before;
  CubicBezier<Dim> after;
};

/// The parts before and after `t`, each again from 0 to 1. Throws Error{out_of_range} unless 0 <= t <= 1.
template <int Dim>
CubicHalves<Dim> split(const CubicBezier<Dim>& cubic, double t);

/// One over the radius of the bend. In 2D it is positive where the curve turns left; in 3D it has no sign.
/// Throws Error{degenerate} where the derivative vanishes.
template <int Dim>
double curvature(const CubicBezier<Dim>& cubic, double t);

/// The parameters strictly between 0 and 1 where the bend changes sides. A twisted cubic in 3D has none.
template <int Dim>
std::vector<double> inflections(const CubicBezier<Dim>& cubic);

/// Points of the curve, from end to end, whose polyline is within `tolerance` of it. Throws
/// Error{invalid_argument} unless the tolerance is positive, and Error{limit} if that takes over a million points.
template <int Dim>
std::vector<Vec<Dim>> flatten(const CubicBezier<Dim>& cubic, double tolerance);

/// The control points that are corners of their convex hull, which holds the curve. In 2D they run
/// counter-clockwise.
template <int Dim>
std::vector<Vec<Dim>> convex_hull(const CubicBezier<Dim>& cubic);

/// The least box that holds the curve.
template <int Dim>
Box<Dim> bounds(const CubicBezier<Dim>& cubic);

/// The arc length over `range`.
template <int Dim>
double length(const CubicBezier<Dim>& cubic, Interval range = {0, 1});

/// The parameter at the arc length `distance` from the start. Throws Error{out_of_range} beyond the ends.
template <int Dim>
double parameter_at_length(const CubicBezier<Dim>& cubic, double distance);

/// The parameter of the point that is nearest to `point`.
template <int Dim>
double nearest_parameter(const CubicBezier<Dim>& cubic, const std::type_identity_t<Vec<Dim>>& point);

/// A place where two cubics meet, by its parameters on each. Later releases may add members.
struct CubicContact {
  enum class Kind : unsigned char { crossing, tangent, overlap };

  Kind kind = Kind::crossing;
  /// They have a length only for an overlap.
  Interval on_first;
  Interval on_second;
};

/// Every place where the two come within the tolerance of each other, ends included, in order along the first.
/// Throws Error{invalid_argument} if one is a single point.
template <int Dim>
std::vector<CubicContact> intersections(const CubicBezier<Dim>& first, const CubicBezier<Dim>& second,
                                        const Tolerance& tolerance = {});

}  // namespace brep
