#pragma once

#include <brep/topology/census.hpp>

namespace brep::detail {

/// Everything that is wrong with the solid's links and counts, each as an Error{invalid_solid} with its entities and
/// a point. It trusts no link, and takes near-linear time.
std::vector<Error> topology_problems(const Solid& solid);

/// The counts of a solid with sound links, taken afresh: shells by union-find, and the genus as half the rank of the
/// first homology group. The Euler-Poincare formula is not used.
Census recount(const Solid& solid);

}  // namespace brep::detail
