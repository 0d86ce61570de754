#pragma once

#include <brep/mesh/tessellate.hpp>
#include <string>

namespace brep::test {

/// What is wrong with the solid's tessellation at a chord tolerance, or nothing. It must be closed by index, have the
/// solid's Euler characteristic, and have no triangle that is turned over or strays from its face.
std::string tessellation_fault(const Solid& solid, double chord);

/// The volume that the triangles enclose.
double enclosed_volume(const Tessellation& facets);

}  // namespace brep::test
