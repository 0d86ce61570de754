#pragma once

#include "geometry/chart.hpp"
#include "geometry/intersect/arc.hpp"
#include "geometry/intersect/scan.hpp"

namespace brep::detail {

/// Where `arc` comes within `tolerance` of a surface that is not free-form: crossings, tangencies, ends, or all of it.
Contacts contacts(const Arc& arc, const Chart& chart, double tolerance);

/// The same for the part of any surface that `cells` cover.
Contacts contacts(const Arc& arc, const Chart& chart, const Cells& cells, double tolerance);

}  // namespace brep::detail
