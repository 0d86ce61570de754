#pragma once

#include <cmath>

namespace brep::test {

/// The area that two discs share, whose centres are `apart`. Neither may lie inside the other.
inline double lens_area(double first, double second, double apart) {
  if (apart >= first + second) return 0;
  const auto segment = [&](double radius, double other) {
    const double angle = 2 * std::acos((apart * apart + radius * radius - other * other) / (2 * apart * radius));
    return radius * radius * (angle - std::sin(angle)) / 2;
  };
  return segment(first, second) + segment(second, first);
}

}  // namespace brep::test
