#pragma once

namespace brep {

/// A closed range of a parameter, with low <= high.
struct Interval {
  double low = 0;
  double high = 0;

  constexpr double length() const { return high - low; }
  /// The value at `fraction` of the way from low to high; exact at both ends.
  constexpr double at(double fraction) const { return low * (1 - fraction) + high * fraction; }
  constexpr double middle() const { return at(0.5); }
  constexpr bool contains(double value) const { return low <= value && value <= high; }
  constexpr double clamp(double value) const { return value < low ? low : (value > high ? high : value); }

  friend constexpr bool operator==(const Interval&, const Interval&) = default;
};

/// Whether an edge runs with its curve, or a face's outward normal is its surface's normal.
enum class Sense : unsigned char { forward, reversed };

constexpr Sense opposite(Sense sense) { return sense == Sense::forward ? Sense::reversed : Sense::forward; }

/// 1 for forward, -1 for reversed.
constexpr double sign(Sense sense) { return sense == Sense::forward ? 1 : -1; }

}  // namespace brep
