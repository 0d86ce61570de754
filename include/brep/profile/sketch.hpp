#pragma once

#include <brep/profile/profile.hpp>
#include <vector>

// Closed counter-clockwise paths of common shapes, and ways to blend their corners. Each throws
// Error{invalid_argument} for a size that is not positive and finite.
namespace brep {

/// One segment that starts on the +x side.
Path circle(const Vec2& centre, double radius);
Path ellipse(const Vec2& centre, const Vec2& radii, Angle rotation = {});

/// Between two opposite corners. Its segments are the bottom, right, top and left sides.
Path rectangle(const Vec2& corner, const Vec2& opposite);
/// The radius may be up to half of the shorter side.
Path rounded_rectangle(const Vec2& corner, const Vec2& opposite, double radius);

/// Through three or more `corners`, in their order.
Path polygon(const std::vector<Vec2>& corners);
Path rounded_polygon(const std::vector<Vec2>& corners, double radius);
/// With its corners at `radius` from the centre, the first in the direction `rotation`. It has from 3 to a
/// million sides.
Path regular_polygon(const Vec2& centre, double radius, int sides, Angle rotation = {});

/// Two half circles of diameter `width` around the given centres, and the lines between them.
Path slot(const Vec2& first_centre, const Vec2& second_centre, double width);

/// The path with an arc of `radius`, tangent to both, in place of the corner between segment `corner` and the one
/// before it. Corner 0 is the start of a closed path. Throws Error{out_of_range} if there is no such corner,
/// Error{precondition} if the path is smooth there, and Error{does_not_fit} if the arc leaves the two segments.
Path fillet_corner(const Path& path, std::size_t corner, double radius);
/// Likewise with a line between the points of the two segments that are `distance` from the corner.
Path chamfer_corner(const Path& path, std::size_t corner, double distance);
/// Fillets every corner at which the path is not smooth.
Path fillet_corners(const Path& path, double radius);

}  // namespace brep
