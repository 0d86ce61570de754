#pragma once

#include "geometry/intersect/arc.hpp"
#include "geometry/intersect/scan.hpp"

namespace brep::detail {

/// Where `arc` comes within `tolerance` of `other`, by the parameter of `arc`: crossings, tangencies, touching ends
/// and overlaps. The place on `other` is other.nearest() of the point.
Contacts contacts(const Arc& arc, const Arc& other, double tolerance);

}  // namespace brep::detail
