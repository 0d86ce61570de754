#pragma once

#include <brep/core/tolerance.hpp>
#include <vector>

#include "core/arguments.hpp"
#include "core/math.hpp"

// Where the copies of a pattern go, whatever is copied.
namespace brep::detail {

template <class Make>
auto copies_of(std::string_view operation, int count, const Make& make) {
  require_count(operation, "the count", count, 1);
  std::vector<decltype(make(0.0))> copies;
  for (int i = 0; i < count; ++i) copies.push_back(make(i));
  return copies;
}

/// `moved(by)` for each place in a row.
template <class Vector, class Moved>
auto copies_along(const Vector& step, int count, const Moved& moved) {
  require_finite("linear_pattern", "the step", step);
  return copies_of("linear_pattern", count, [&](double i) { return moved(Vector(i * step)); });
}

/// `turned(angle)` for each place on an arc. On a whole turn, the last stops a step short of the first.
template <class Turned>
auto copies_around(Angle sweep, int count, const Turned& turned) {
  require_finite("circular_pattern", "the sweep", sweep.radians());
  const bool is_whole = std::abs(std::abs(sweep.radians()) - two_pi) <= Tolerance().angular.radians();
  const double steps = std::max(is_whole ? count : count - 1.0, 1.0);
  return copies_of("circular_pattern", count, [&](double i) { return turned(sweep / steps * i); });
}

}  // namespace brep::detail
