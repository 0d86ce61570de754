#pragma once

#include <brep/query/locate.hpp>

#include "model/boolean/stitch.hpp"

namespace brep::detail::boolean {

/// A point deep in the tool, and where the result must have it. Operands that nearly coincide all over can give a
/// valid result that has lost or gained a whole body, which no check of its faces shows.
struct Witness {
  Vec3 point;
  Location location = Location::outside;
};

/// None if the point that is tried is near a face of either operand.
std::optional<Witness> find_witness(const Overlay& overlay, Combination combination);

/// Throws Error{unsupported} if the result has the point elsewhere.
void hear_witness(const Solid& result, const Witness& witness);

}  // namespace brep::detail::boolean
