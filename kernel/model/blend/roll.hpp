#pragma once

#include "model/blend/chain.hpp"

namespace brep::detail::blend {

/// A part of a blend along one edge and on one pair of faces.
struct Leg {
  Roller roller;
  Interval stations;
  std::array<Slice, 2> ends;
  HalfEdge half;
  bool astray = false;  ///< Whether those faces are not the edge's own.

  std::optional<Slice> slice(double s, const Slice& near) const { return roller.slice(s, astray ? &near : nullptr); }
};

/// The legs that make one face.
using Run = std::vector<Leg>;

/// Follows a chain. Wherever a side of the blend crosses a smooth edge, it goes on over the next face in a new run.
/// A closed chain ends where its first run starts.
std::vector<Run> roll(const Site& site, const Chain& chain, double slack);

/// Throws the error for a station at which a blend has no slice.
[[noreturn]] void fail_to_roll(const Roller& roller, Edge edge, double s);

}  // namespace brep::detail::blend
