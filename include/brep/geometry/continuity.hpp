#pragma once

#include <brep/core/tolerance.hpp>
#include <brep/geometry/cubic.hpp>
#include <brep/geometry/nurbs.hpp>
#include <optional>
#include <string>

namespace brep {

/// How well two shapes join, whatever their parameters: they meet (g0), with one tangent direction or plane (g1), and
/// with one curvature (g2).
enum class GeometricContinuity : unsigned char { none, g0, g1, g2 };

/// The highest continuity at a join. Later releases may add members.
struct Continuity {
  GeometricContinuity geometric = GeometricContinuity::none;
  /// The n of Cn: the derivatives are equal up to this order. None if the two do not meet. It stops at the order
  /// that makes one piece the continuation of the other, which is 3 for cubics.
  std::optional<int> parametric;
};

/// Such as "G2 C1", or "not joined".
std::string to_string(const Continuity& continuity);

/// At the end of `first` and the start of `second`. What would hold if control points moved by the linear tolerance
/// counts as holding.
template <int Dim>
Continuity continuity(const CubicBezier<Dim>& first, const CubicBezier<Dim>& second, const Tolerance& tolerance = {});
template <int Dim>
Continuity continuity(const NurbsCurve<Dim>& first, const NurbsCurve<Dim>& second, const Tolerance& tolerance = {});

/// What a join can be made to have.
enum class ContinuityGoal : unsigned char { c0, g1, c1, c2 };

/// Moves the fewest control points that make `second` follow `first` as asked, and gives their number. Where there is
/// a choice they are those of `second`. The two far ends stay. For g1, throws Error{degenerate} if one is a point.
template <int Dim>
int make_continuous(CubicBezier<Dim>& first, CubicBezier<Dim>& second, ContinuityGoal goal,
                    const Tolerance& tolerance = {});

}  // namespace brep
