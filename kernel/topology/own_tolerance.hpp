#pragma once

#include <brep/topology/solid.hpp>

namespace brep::detail {

/// The tolerance of an edge or a vertex if it has one of its own. Otherwise 0, which stands for the solid's.
template <class H>
double own_tolerance(const Solid& solid, H handle) {
  return solid.tolerance(handle) > solid.tolerance().linear ? solid.tolerance(handle) : 0;
}

}  // namespace brep::detail
