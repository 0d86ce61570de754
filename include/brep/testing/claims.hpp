#pragma once

#include <brep/query/validate.hpp>
#include <brep/topology/census.hpp>

// What a test may claim of a solid, for any test framework. matchers.hpp wraps these for Catch2. None throws
// brep::Error: a solid that cannot be measured fails the claim.
namespace brep::testing {

/// Later releases may add members.
struct Verdict {
  bool holds = false;
  /// The claim, and if it fails, what was found: the counts, the formula with its numbers, and the entities to blame.
  std::string message;

  explicit operator bool() const { return holds; }
};

Verdict is_valid(const Solid& solid, Validity level = Validity::intersection_free);

/// These three count the shells and the genus afresh, without the formula.
Verdict satisfies_euler_poincare(const Solid& solid);
Verdict has_counts(const Solid& solid, const Census& counts);
Verdict has_genus(const Solid& solid, std::int64_t genus);

/// To within `relative` of the expected value.
Verdict has_volume(const Solid& solid, double volume, double relative = 1e-9);
Verdict has_area(const Solid& solid, double area, double relative = 1e-9);

Verdict has_topology_of(const Solid& solid, const Solid& other);

}  // namespace brep::testing
