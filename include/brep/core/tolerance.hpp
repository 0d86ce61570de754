#pragma once

#include <brep/core/angle.hpp>

namespace brep {

/// Points closer than `linear` are one point, and directions closer than `angular` are one direction.
struct Tolerance {
  double linear = 1e-7;
  Angle angular = radians(1e-9);

  friend constexpr bool operator==(const Tolerance&, const Tolerance&) = default;
};

}  // namespace brep
