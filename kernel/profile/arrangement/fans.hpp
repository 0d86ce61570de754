#pragma once

#include "profile/arrangement/noding.hpp"

namespace brep::detail {

/// Strand s is dart 2 s in its own direction and dart 2 s + 1 against it.
using Dart = std::uint32_t;

constexpr Dart twin_dart(Dart dart) { return dart ^ 1U; }

inline std::uint32_t origin_of(const PlanarGraph& graph, Dart dart) {
  return dart % 2 == 0 ? graph.strands[dart / 2].from : graph.strands[dart / 2].to;
}

inline Segment curve_of(const PlanarGraph& graph, Dart dart) {
  return dart % 2 == 0 ? graph.strands[dart / 2].curve : reversed(graph.strands[dart / 2].curve);
}

/// For each vertex, the darts that leave it, counter-clockwise.
std::vector<SmallVector<Dart, 4>> fans_of(const PlanarGraph& graph);

}  // namespace brep::detail
