#pragma once

#include <brep/topology/solid.hpp>

namespace brep {

/// The counts in V - E + F - R = 2 (S - G).
struct Census {
  std::int64_t vertices = 0;
  std::int64_t edges = 0;
  std::int64_t faces = 0;
  std::int64_t rings = 0;  ///< Loops beyond each face's first.
  std::int64_t shells = 0;
  std::int64_t genus = 0;  ///< Through-holes, summed over the shells.

  friend bool operator==(const Census&, const Census&) = default;
};

/// Takes constant time, since it gets the genus from the formula. validate() counts shells and genus afresh.
Census census(const Solid& solid);

/// Such as "V8 E12 F6 R0 S1 G0".
std::string to_string(const Census& counts);

/// The Euler-Poincare formula with its numbers, such as "8 - 12 + 6 - 0 = 2 (1 - 0)"; with "!=" if it does not hold.
std::string formula(const Census& counts);

}  // namespace brep
