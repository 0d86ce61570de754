#pragma once

#include <brep/core/interval.hpp>
#include <brep/core/tolerance.hpp>

#include "core/message.hpp"

// The checks of arguments that every operation makes.
namespace brep::detail {

/// Beyond this a number counts as infinite. Products of ten such still fit in a double.
inline constexpr double largest_number = 1e30;

constexpr bool is_number(double value) { return -largest_number <= value && value <= largest_number; }

template <class Derived>
bool all_numbers(const Eigen::MatrixBase<Derived>& values) {
  return (values.array().abs() <= largest_number).all();
}

/// Each throws Error{invalid_argument}, as in "cylinder: radius must be positive and finite, not -1".
void require_finite(std::string_view operation, std::string_view name, double value);
void require_finite(std::string_view operation, std::string_view name, const Vec2& value);
void require_finite(std::string_view operation, std::string_view name, const Vec3& value);
void require_finite(std::string_view operation, std::string_view name, Interval value);
void require_positive(std::string_view operation, const Tolerance& tolerance);
void require_positive(std::string_view operation, std::string_view name, double value);

template <class Values>
void require_all_finite(std::string_view operation, std::string_view name, const Values& values) {
  for (const auto& value : values) require_finite(operation, name, value);
}

/// The unit vector along `direction`, which must have a length.
Vec3 unit_argument(std::string_view operation, std::string_view name, const Vec3& direction);

/// The largest coordinate at which a double still holds a tolerance, with room for the rounding of a few steps.
constexpr double farthest_for(double tolerance) { return 1e14 * tolerance; }

/// Throws Error{limit} for a point beyond that.
void require_in_reach(std::string_view operation, const Vec3& point, double tolerance);

/// For a count of sides or copies: also throws Error{limit} above a million.
void require_count(std::string_view operation, std::string_view name, std::int64_t count, int least);

}  // namespace brep::detail
