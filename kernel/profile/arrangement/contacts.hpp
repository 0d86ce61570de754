#pragma once

#include "profile/hull.hpp"

namespace brep::detail {

/// Whether the segment heads within about 45 degrees of its chord all along. Such a segment never comes back near
/// itself, and moving its ends a little moves all of it a little.
bool is_gentle(const Segment& segment);

/// A point that two segments share, with its parameter on each.
struct Contact {
  Vec2 point;
  double on_first = 0;
  double on_second = 0;
};

/// Where two gentle segments cross, and one point of each stretch in which they come within `reach` of each other
/// and part again. An end of one must not be within reach of the other, unless it is an end of both; those are not
/// listed. A contact may be listed twice.
SmallVector<Contact, 4> contacts(const Segment& first, const Segment& second, double reach);

}  // namespace brep::detail
