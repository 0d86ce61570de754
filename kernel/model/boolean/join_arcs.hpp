#pragma once

#include <optional>

#include "geometry/intersect/arc.hpp"

namespace brep::detail::boolean {

/// An arc, and the way that it is run along.
struct Course {
  Arc arc;
  Sense travel = Sense::forward;

  double first() const { return travel == Sense::forward ? arc.range.low : arc.range.high; }
  double last() const { return travel == Sense::forward ? arc.range.high : arc.range.low; }
};

/// One course for two that follow each other, if they are parts of one curve to within `tolerance`.
std::optional<Course> join_courses(const Course& before, const Course& after, double tolerance);

}  // namespace brep::detail::boolean
