#pragma once

#include <brep/topology/script.hpp>
#include <functional>
#include <optional>

// Seeded generators for property tests. A seed gives the same choices on every platform. Each throws
// Error{invalid_argument} for a negative genus or an empty invariant, and Error{limit} for a genus or a number of steps
// over a million.
namespace brep::testing {

struct RandomSolidOptions {
  std::uint64_t seed = 0;
  /// By default the seed picks one from 0 to 3.
  std::optional<int> genus{};
  /// If false, the solid is a polyhedron.
  bool curved = true;
};

/// One piece that is valid at every level: a profile of lines, arcs and cubics with a hole for each of the genus,
/// swept askew or revolved, and then turned and moved.
Solid random_solid(const RandomSolidOptions& options = {});

struct RandomScriptOptions {
  std::uint64_t seed = 0;
  std::size_t steps = 100;
  /// If it is given, a few more steps follow that bring the solid to this genus.
  std::optional<int> genus{};
};

/// A sequence of all twelve operators, with closed edges, lone vertices, rings, holes and several shells. Each step
/// leaves a solid that is valid topologically, though not geometrically.
EulerScript random_script(const RandomScriptOptions& options = {});

/// What a test claims of every solid. To throw brep::Error is to fail.
using Invariant = std::function<bool(const Solid&)>;

/// A short script after whose last step the invariant fails, made by dropping steps from one in which it does, and
/// aiming those that remain at other entities. Throws Error{invalid_argument} if it holds after every step.
EulerScript shrink(const EulerScript& script, const Invariant& invariant);

struct SearchOptions {
  std::uint64_t seed = 0;
  std::size_t scripts = 100;
  std::size_t steps = 100;
};

/// Checks the invariant after every step of many random scripts, and shrinks the first in which it fails.
std::optional<EulerScript> find_counterexample(const Invariant& invariant, const SearchOptions& options = {});

}  // namespace brep::testing
