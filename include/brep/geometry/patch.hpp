#pragma once

#include <brep/geometry/continuity.hpp>

// Bicubic patches: S M G M^T T^T in each coordinate, for u and v from 0 to 1.
namespace brep {

/// A 4 x 4 geometry matrix. The first index goes with u and the second with v.
using PatchGeometry = std::array<std::array<Vec3, 4>, 4>;

struct BezierPatch {
  PatchGeometry points;

  Vec3 point(const Vec2& uv) const;
  SurfaceJet jet(const Vec2& uv) const;

  /// The unit normal, along du x dv. At a collapsed edge or corner, its limit from inside.
  /// Throws Error{degenerate} if the patch has no area there.
  Vec3 normal(const Vec2& uv) const;
};

/// Each index runs over (value at 0, value at 1, derivative at 0, derivative at 1). So the upper left quarter holds
/// the corners, the upper right their dv, the lower left their du, and the lower right their twists.
struct HermitePatch {
  PatchGeometry geometry;
};

/// The same surface with the same parameters in another form.
BezierPatch to_bezier(const HermitePatch& patch);
HermitePatch to_hermite(const BezierPatch& patch);
NurbsSurface to_nurbs(const BezierPatch& patch);

/// The part over a rectangle of parameters, again from 0 to 1. Throws Error{out_of_range} unless it is in the patch.
BezierPatch trimmed(const BezierPatch& patch, const Box2& part);

/// The four quarters about `uv`: low u and v, high u, high v, and both high. Throws as trimmed() does.
std::array<BezierPatch, 4> subdivide(const BezierPatch& patch, const Vec2& uv = {0.5, 0.5});

/// The sides in the order of a walk that has the patch to its left.
enum class PatchSide : unsigned char { v_low, u_high, v_high, u_low };

/// The edge along a side, in the direction of that walk.
CubicBezier3 boundary(const BezierPatch& patch, PatchSide side);

/// How two patches join along the given sides, which may run either way. They are C0 if they share the four control
/// points there, and G1 if their tangent planes are the same all along.
Continuity continuity(const BezierPatch& first, PatchSide first_side, const BezierPatch& second, PatchSide second_side,
                      const Tolerance& tolerance = {});

/// Moves control points of `second` so that it joins `first` as asked: one row for c0, two for g1 and c1, three for
/// c2. For g1 the rows across the join become collinear in the one ratio that is nearest to what they had.
void make_continuous(const BezierPatch& first, PatchSide first_side, BezierPatch& second, PatchSide second_side,
                     ContinuityGoal goal, const Tolerance& tolerance = {});

}  // namespace brep
