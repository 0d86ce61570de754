#pragma once

#include <brep/profile/segment.hpp>

// A segment from another. Each keeps the rest of the shape, the tag and the number, and checks nothing.
namespace brep::detail {

Segment numbered(Segment segment, std::uint32_t number);

/// With the tag and the number of `other`.
Segment named_as(Segment segment, const Segment& other);

/// As trimmed(), but the range may be empty or go beyond the ends.
Segment part_of(const Segment& segment, Interval range);

/// With its ends moved a little. A cubic's inner points go with them, and a conic keeps its kind.
Segment with_ends(const Segment& segment, const Vec2& start, const Vec2& end);

}  // namespace brep::detail
