#include "core/message.hpp"
#include "core/quadrature.hpp"
#include "query/tracking.hpp"

namespace brep::detail {
namespace {

/// Where a chain meets the rectangle, ordered counter-clockwise around it.
struct Gate {
  Side side = Side::v_low;
  double along = 0;
  bool entry = false;
  Index chain = 0;

  friend auto operator<=>(const Gate&, const Gate&) = default;
};

// Where an exit and an entry coincide, the face has a slit there, with itself on both sides. So the entry comes first.
Gate gate_at(const Box2& rectangle, Side side, const Vec2& uv, bool entry, Index chain) {
  constexpr double coincident = 1e-11;
  const Axis2 axis = other(fixed_axis(side));
  const double along = side == Side::v_low || side == Side::u_high ? uv[axis] : -uv[axis];
  return {side, entry ? along : along + coincident * rectangle.sizes()[axis], entry, chain};
}

Side next_side(Side side) { return all_sides[(static_cast<std::size_t>(side) + 1) % all_sides.size()]; }

Vec2 end_of_side(const Box2& rectangle, Side side) {
  constexpr std::array corners = {Box2::BottomRight, Box2::TopRight, Box2::TopLeft, Box2::BottomLeft};
  return rectangle.corner(corners[static_cast<std::size_t>(side)]);
}

class Closer {
 public:
  Closer(const Chart& chart, const Box2& rectangle, const Chains& open)
      : chart_(chart), rectangle_(rectangle), open_(open) {
    result.tracks.reserve(open.tracks.size() + 4);
    for (Index i = 0; i < open.chains.size(); ++i) {
      const Chain& chain = open.chains[i];
      if (!chain.entry) continue;
      gates_.push_back(gate_at(rectangle, *chain.entry, open.of(chain).front().from, true, i));
      gates_.push_back(gate_at(rectangle, *chain.exit, open.of(chain).back().to, false, i));
    }
    std::ranges::sort(gates_);
  }

  void add_chains() {
    SmallVector<Index> following(open_.chains.size(), no_index);
    SmallVector<char> goes_round(open_.chains.size(), 0);
    for (std::size_t i = 0; i < gates_.size(); ++i) {
      const Gate& next = gates_[(i + 1) % gates_.size()];
      if (gates_[i].entry == next.entry) {
        const Vec3 place = chart_.point(open_.tracks[open_.chains[next.chain].first].from);
        fail_at(ErrorCode::invalid_solid, place, "its edges do not bound one side of the surface near ", place);
      }
      if (gates_[i].entry) continue;
      following[gates_[i].chain] = next.chain;
      goes_round[gates_[i].chain] = i + 1 == gates_.size() && next.side == gates_[i].side ? 1 : 0;
    }
    SmallVector<char> done(open_.chains.size(), 0);
    for (Index start = 0; start < open_.chains.size(); ++start) {
      if (done[start]) continue;
      const auto first = static_cast<Index>(result.tracks.size());
      for (Index at = start; at != no_index && !done[at]; at = following[at]) {
        done[at] = 1;
        const std::span<const Track> tracks = open_.of(open_.chains[at]);
        result.tracks.insert(result.tracks.end(), tracks.begin(), tracks.end());
        if (following[at] == no_index) continue;
        const Chain& next = open_.chains[following[at]];
        walk(tracks.back().to, *open_.chains[at].exit, open_.tracks[next.first].from, *next.entry, goes_round[at] != 0);
      }
      result.chains.push_back({first, static_cast<Index>(result.tracks.size())});
    }
  }

  void add_rectangle() {
    const auto first = static_cast<Index>(result.tracks.size());
    walk(rectangle_.min(), Side::v_low, rectangle_.min(), Side::u_low, false);
    result.chains.push_back({first, static_cast<Index>(result.tracks.size())});
  }

  Chains result;

 private:
  void walk(Vec2 from, Side side, const Vec2& to, Side last, bool all_round) {
    const auto step = [&](const Vec2& end) {
      if (end != from) result.tracks.push_back({.from = from, .to = end, .side = side});
      from = end;
    };
    for (; side != last || std::exchange(all_round, false); side = next_side(side)) step(end_of_side(rectangle_, side));
    step(to);
  }

  const Chart& chart_;
  const Box2& rectangle_;
  const Chains& open_;
  SmallVector<Gate> gates_;
};

}  // namespace

// The area of the chords is exact. The bulges are integrated only where they could change its sign.
bool is_hole(const Chart& chart, std::span<const Border> borders, std::span<const Track> circuit) {
  double twice = 0;
  double doubt = 0;
  for (const Track& track : circuit) {
    twice += cross(track.from - circuit[0].from, track.to - circuit[0].from);
    if (!track.straight) doubt += track.box().volume();
  }
  if (std::abs(twice) > 2 * doubt + 1e-9 * box_of(circuit).volume()) return twice < 0;
  const auto excess = [&](double difference, double) { return std::abs(difference) / (1e-7 * doubt); };
  for (const Track& track : circuit) {
    if (track.straight) continue;
    const auto bulge = [&](double t) {
      const TrackPoint at = track_point(chart, borders[track.border].arc.curve, track, t);
      return cross(at.uv - track.from, at.rate);
    };
    twice += integrate_adaptive(bulge, {track.t_from, track.t_to}, excess, 5);
  }
  const Box2 box = box_of(circuit);
  return twice <= 64 * rounding * box.sizes().reverse().dot(box.min().cwiseAbs() + box.max().cwiseAbs());
}

Chains close_along_sides(const Chart& chart, std::span<const Border> borders, const Box2& rectangle, Chains open) {
  const bool meets_sides = std::ranges::any_of(open.chains, [](const Chain& chain) { return chain.entry.has_value(); });
  // If the widest closed chain runs clockwise, they are all holes in the whole rectangle.
  const auto width = [&](const Chain& chain) { return box_of(open.of(chain)).volume(); };
  const bool only_holes = !meets_sides && (open.chains.empty() ||
                                           is_hole(chart, borders, open.of(std::ranges::max(open.chains, {}, width))));
  const auto packed = [&] { return open.chains.front().first == 0 && open.chains.size() == 1; };
  if (!meets_sides && !only_holes && packed()) return open;
  Closer closer(chart, rectangle, open);
  closer.add_chains();
  if (only_holes) closer.add_rectangle();
  return std::move(closer.result);
}

}  // namespace brep::detail
