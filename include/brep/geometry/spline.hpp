#pragma once

#include <brep/geometry/cubic.hpp>
#include <brep/geometry/nurbs.hpp>
#include <optional>
#include <vector>

// Cubic splines through or near points, in 2D or 3D. Each throws Error{invalid_argument} for too few points (an open
// spline needs two and a closed one three) or one that is not finite, and those that pass through the points also for
// two equal ones in a row. The first point of a closed spline may be repeated at the end.
namespace brep {

enum class Closure : unsigned char { open, closed };

/// How far the parameter goes from one point to the next: by 1, by the root of their distance, or by their distance.
enum class Spacing : unsigned char { uniform, centripetal, chord };

template <int Dim>
struct InterpolationOptions {
  Closure closure = Closure::open;
  Spacing spacing = Spacing::chord;
  /// Clamps an end of an open spline. Under Spacing::chord a unit vector is the natural size. An end without one
  /// is natural: its second derivative is zero.
  std::optional<Vec<Dim>> start_derivative{};
  std::optional<Vec<Dim>> end_derivative{};
};

/// The C2 spline through the points, which it passes at its breaks, from the parameter 0 on.
template <int Dim>
NurbsCurve<Dim> interpolating_spline(const std::vector<Vec<Dim>>& points,
                                     const InterpolationOptions<Dim>& options = {});

/// The C1 Catmull-Rom spline through the points. Each piece depends on four points only, and with centripetal
/// spacing it has no cusp or loop.
template <int Dim>
NurbsCurve<Dim> catmull_rom_spline(const std::vector<Vec<Dim>>& points, Closure closure = Closure::open,
                                   Spacing spacing = Spacing::centripetal);

/// The C2 uniform cubic B-spline of the control points, with one unit of parameter a piece. An open one needs four
/// points, and does not reach the first and the last.
template <int Dim>
NurbsCurve<Dim> uniform_bspline(const std::vector<Vec<Dim>>& points, Closure closure = Closure::open);

template <int Dim>
struct SplineFit {
  NurbsCurve<Dim> curve;
  double deviation = 0;  ///< No point is further from the curve than this.
};

/// A C2 least-squares spline from the first point to the last, with as many pieces as it takes to pass within
/// `tolerance` of all, in their order. Throws Error{invalid_argument} unless the tolerance is positive.
template <int Dim>
SplineFit<Dim> fit_spline(const std::vector<Vec<Dim>>& points, double tolerance);

/// The pieces of a spline as cubics. Throws Error{invalid_argument} if it is rational or of a higher degree.
template <int Dim>
std::vector<CubicBezier<Dim>> cubic_pieces(const NurbsCurve<Dim>& spline);

}  // namespace brep
