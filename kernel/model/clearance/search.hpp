#pragma once

#include <brep/model/clearance.hpp>

namespace brep::detail::proximity {

/// The nearest points on the boundaries of two solids that do not interfere, with the lower bound and the errors that
/// clearance() promises.
Clearance nearest_pair(const Solid& first, const Solid& second);

}  // namespace brep::detail::proximity
