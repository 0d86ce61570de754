#pragma once

#include <brep/model/clearance.hpp>

namespace brep::detail::proximity {

/// The nearest points that were found on the boundaries of two solids that do not interfere, and a lower bound. That is
/// within the tolerance of their distance, unless the search ran out of its budget.
Clearance nearest_pair(const Solid& first, const Solid& second);

}  // namespace brep::detail::proximity
