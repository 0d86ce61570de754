#pragma once

#include <brep/core/vector.hpp>

// Signs of determinants, exact for all finite input: floating point where its error bound decides, else big integers.
namespace brep::detail {

/// 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are on one line.
int orientation(const Vec2& a, const Vec2& b, const Vec2& c);

/// 1 if d is on the side of the plane from which a, b, c look counter-clockwise, -1 on the other, 0 in it.
int orientation(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d);

}  // namespace brep::detail
