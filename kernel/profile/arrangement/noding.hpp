#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "profile/plane.hpp"

namespace brep::detail {

/// A winding number for each of two operands.
using Winding = std::array<int, 2>;

/// A segment to arrange, and by how much the winding numbers on its left exceed those on its right.
struct WeightedSegment {
  Segment curve;
  Winding weight{};
};

/// An edge of a planar graph. Its curve is gentle and runs exactly from one vertex to another.
struct Strand {
  Segment curve;
  Winding weight{};
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

/// Strands that meet only at their ends. Vertices are further than twice the reach from each other and further than
/// the reach from strands that do not end at them, and no two strands stay within reach all along.
struct PlanarGraph {
  double reach = 0;
  std::vector<Vec2> vertices;  ///< Some may have no strands.
  std::vector<Strand> strands;
  std::vector<Strand> doubled;  ///< Those that were merged into another.
  bool was_changed = false;     ///< Whether anything had to be cut at a contact, merged or collapsed.
};

/// The graph that `segments` draw. Strands that coincide become one with the sum of their weights, and go if that is
/// zero, unless both had none. Gives nothing if snapping does not settle; a larger reach then helps.
std::optional<PlanarGraph> noded(std::span<const WeightedSegment> segments, double reach);

}  // namespace brep::detail
