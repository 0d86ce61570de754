#pragma once

#include <brep/geometry/nurbs.hpp>

// In a file a closed spline ends where its knots end. These move that place out of the part that a face uses.
namespace brep::detail {

/// The same closed shape, starting where `used` starts if that runs past an end of its range; else the shape as it is.
NurbsCurve3 restarted(const NurbsCurve3& curve, Interval used);
NurbsSurface restarted(const NurbsSurface& surface, const Box2& used);

}  // namespace brep::detail
