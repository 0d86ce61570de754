#pragma once

#include <brep/model/boolean.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/transform.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/select.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>
#include <brep/topology/census.hpp>
#include <numbers>

#include "support/catch.hpp"

namespace brep::test {

using std::numbers::pi;

inline Solid block(const Vec3& low, const Vec3& high) { return translated(box(high - low), low); }

inline Solid post(const Vec3& foot, double radius, double height) { return translated(cylinder(radius, height), foot); }

/// The volume of a solid that must pass full validation.
inline double valid_volume(const Solid& solid) {
  require_valid(solid);
  return volume(solid);
}

inline auto about(double expected) { return WithinRel(expected, 1e-9); }

}  // namespace brep::test
