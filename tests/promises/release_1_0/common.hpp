#pragma once

#include <brep/brep.hpp>
#include <numbers>

#include "support/catch.hpp"
#include "support/paths.hpp"

namespace release_1_0 {

using namespace brep;

inline constexpr double pi = std::numbers::pi;

inline bool near(double value, double expected, double margin = 1e-8) { return std::abs(value - expected) <= margin; }
inline bool near(const auto& point, const auto& expected)
  requires requires { point.norm(); }
{
  return (point - expected).norm() <= 1e-8;
}

inline bool holds(const Solid& solid, double expected, double margin = 1e-7) {
  return validate(solid).valid() && near(volume(solid), expected, margin);
}

/// Whether the enumerators all differ.
template <class Enum, class... More>
bool distinct(Enum first, More... more) {
  std::vector<Enum> all{first, more...};
  std::ranges::sort(all);
  return std::ranges::adjacent_find(all) == all.end();
}

inline const ProgressCallback go_on = [](const Progress& progress) {
  return progress.stage.empty() || progress.fraction > 1 ? Proceed::cancel : Proceed::yes;
};

}  // namespace release_1_0
