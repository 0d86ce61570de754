#pragma once

#include <compare>
#include <numbers>

namespace brep {

/// An angle, made by degrees() or radians(). A default one is zero.
class Angle {
 public:
  constexpr Angle() = default;

  constexpr double radians() const { return radians_; }
  constexpr double degrees() const { return radians_ / std::numbers::pi * 180; }

  friend constexpr Angle radians(double value);
  friend constexpr auto operator<=>(Angle, Angle) = default;
  friend constexpr Angle operator-(Angle a) { return Angle(-a.radians_); }
  friend constexpr Angle operator+(Angle a, Angle b) { return Angle(a.radians_ + b.radians_); }
  friend constexpr Angle operator-(Angle a, Angle b) { return Angle(a.radians_ - b.radians_); }
  friend constexpr Angle operator*(Angle a, double factor) { return Angle(a.radians_ * factor); }
  friend constexpr Angle operator*(double factor, Angle a) { return a * factor; }
  friend constexpr Angle operator/(Angle a, double divisor) { return Angle(a.radians_ / divisor); }

 private:
  constexpr explicit Angle(double value) : radians_(value) {}
  double radians_ = 0;
};

constexpr Angle radians(double value) { return Angle(value); }
constexpr Angle degrees(double value) { return radians(value / 180 * std::numbers::pi); }

}  // namespace brep
