#include "core/arguments.hpp"

#include <cmath>

namespace brep::detail {
namespace {

template <class Value>
[[noreturn]] void not_finite(std::string_view operation, std::string_view name, const Value& value) {
  fail(ErrorCode::invalid_argument, operation, ": ", name, " must be finite and within ", largest_number, ", not ",
       value);
}

}  // namespace

void require_finite(std::string_view operation, std::string_view name, double value) {
  if (!is_number(value)) not_finite(operation, name, value);
}

void require_finite(std::string_view operation, std::string_view name, const Vec2& value) {
  if (!all_numbers(value)) not_finite(operation, name, value);
}

void require_finite(std::string_view operation, std::string_view name, const Vec3& value) {
  if (!all_numbers(value)) not_finite(operation, name, value);
}

void require_positive(std::string_view operation, std::string_view name, double value) {
  if (!(value > 0) || !std::isfinite(value)) {
    fail(ErrorCode::invalid_argument, operation, ": ", name, " must be positive and finite, not ", value);
  }
  require_finite(operation, name, value);
}

void require_finite(std::string_view operation, std::string_view name, Interval value) {
  for (const double end : {value.low, value.high}) require_finite(operation, name, end);
}

void require_positive(std::string_view operation, const Tolerance& tolerance) {
  require_positive(operation, "the linear tolerance", tolerance.linear);
  require_positive(operation, "the angular tolerance", tolerance.angular.radians());
}

Vec3 unit_argument(std::string_view operation, std::string_view name, const Vec3& direction) {
  require_finite(operation, name, direction);
  if (direction.isZero(0)) fail(ErrorCode::invalid_argument, operation, ": ", name, " must not be zero");
  return direction.squaredNorm() >= 1 / largest_number ? direction.normalized() : direction.stableNormalized();
}

void require_in_reach(std::string_view operation, const Vec3& point, double tolerance) {
  if (point.cwiseAbs().maxCoeff() <= farthest_for(tolerance)) return;
  fail_at(ErrorCode::limit, point, operation, ": it would reach ", point, ", but coordinates hold a tolerance of ",
          tolerance, " only up to ", farthest_for(tolerance), "; work nearer the origin or with a larger tolerance");
}

void require_count(std::string_view operation, std::string_view name, std::int64_t count, int least) {
  constexpr int most = 1'000'000;
  if (least <= count && count <= most) return;
  fail(count < least ? ErrorCode::invalid_argument : ErrorCode::limit, operation, ": ", name, " must be from ", least,
       " to ", most, ", not ", count);
}

}  // namespace brep::detail
