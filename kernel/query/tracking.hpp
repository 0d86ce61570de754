#pragma once

#include "query/domain.hpp"

// The stages that make a Domain.
namespace brep::detail {

/// Tracks that follow one another without a break. One that is not closed runs from a side of the rectangle to a side.
struct Chain {
  Index first = 0;
  Index last = 0;  ///< One past the end.
  std::optional<Side> entry;
  std::optional<Side> exit;
};

struct Chains {
  std::vector<Track> tracks;
  SmallVector<Chain, 2> chains;

  std::span<const Track> of(const Chain& chain) const { return {&tracks[chain.first], chain.last - chain.first}; }
};

/// The whole periods from `from` to the nearest copy of `to`.
Vec2 periods_between(const Chart& chart, const Vec2& from, const Vec2& to);

/// Carries the borders into the parameter plane. Chains break only at poles, and may leave a range that repeats.
Chains follow_borders(const Chart& chart, std::span<const Border> borders, Sense sense, double tolerance);

/// The tracks of one border on its own, in the order of its curve.
void follow_alone(const Chart& chart, std::span<const Border> borders, Index border, double tolerance,
                  std::vector<Track>& tracks);

/// Chooses where to cut a parameter that repeats, and gives the range from there. Splits the chains at the cut and
/// moves them into that range.
Interval cut_open(const Chart& chart, std::span<const Border> borders, Axis2 axis, Chains& chains);

/// Closes the chains along the sides of `rectangle`, which holds them. All chains of the result are closed.
Chains close_along_sides(const Chart& chart, std::span<const Border> borders, const Box2& rectangle, Chains open);

}  // namespace brep::detail
