#pragma once

#include <brep/core/progress.hpp>

#include "model/boolean/stitch.hpp"

namespace brep::detail::boolean {

/// One Boolean in place. The solid is valid afterwards, or it throws and the solid is as it was.
/// The result has no dead edges or loops, but may name faces more than once, and dead ones.
Touched combine(Solid& solid, const Solid& other, Combination combination, const ProgressCallback& progress);

}  // namespace brep::detail::boolean
