#include "query/border_follower.hpp"
#include "query/tracking.hpp"

namespace brep::detail {
namespace {

// In tolerances: the ends of two tracks are made one if that moves neither track further over the surface.
constexpr double widest_parameter_gap = 1000;

// The part of a track's curve that a bridge takes.
constexpr double bridge_share = 1e-9;

class Chainer {
 public:
  Chainer(const Chart& chart, std::span<const Border> borders, Sense sense, double tolerance)
      : chart_(chart), borders_(borders), sense_(sense), follower_(chart, borders, sense, tolerance) {}

  Chains run() {
    result_.tracks.reserve(borders_.size() + 4);
    SmallVector<char, 32> done(borders_.size());
    for (Index i = 0; i < borders_.size(); ++i) done[i] = bounds_nothing(borders_[i]) ? 1 : 0;
    const SmallVector<char, 32> dropped = done;
    SmallVector<Index, 32> cycle;
    for (Index start = 0; start < borders_.size(); ++start) {
      cycle.clear();
      for (Index at = start; !done[at];) {
        done[at] = 1;
        cycle.push_back(at);
        for (at = borders_[at].next; dropped[at];) at = borders_[borders_[at].twin].next;
      }
      if (sense_ == Sense::reversed) std::ranges::reverse(cycle);
      if (!cycle.empty()) follow_cycle({cycle.data(), cycle.size()});
    }
    return std::move(result_);
  }

 private:
  bool bounds_nothing(const Border& border) const {
    return border.twin != no_index && !follower_.crease_axis(border, chart_.parameters(border.arc.middle()));
  }

  void follow_cycle(std::span<const Index> cycle) {
    const std::size_t first_chain = result_.chains.size();
    for (const Index index : cycle) {
      Roots stops = follower_.stops_of(borders_[index]);
      const bool forward = follower_.travel(borders_[index]) == Sense::forward;
      if (!forward) std::ranges::reverse(stops);
      for (std::size_t i = 1; i < stops.size(); ++i) {
        TrackRun run = follower_.follow(index, between(stops[i - 1], stops[i]));
        if (!forward) run.reverse();
        append(run, result_.chains.size() == first_chain);
      }
    }
    close_cycle(first_chain);
  }

  void append(const TrackRun& run, bool starts_cycle) {
    std::vector<Track>& tracks = result_.tracks;
    const bool fresh = starts_cycle || result_.chains.back().exit;
    if (fresh) result_.chains.push_back({.first = static_cast<Index>(tracks.size()), .entry = run.low_pole});
    const Vec2 shift = fresh ? Vec2::Zero() : periods_between(chart_, run.tracks[0].from, tracks.back().to);
    if (!fresh) bridge_to(run.tracks[0]);
    const auto count = static_cast<Index>(tracks.size());
    for (Track track : run.tracks) {
      track.from += shift;
      track.to += shift;
      tracks.push_back(track);
    }
    if (!fresh) join(tracks[count - 1], tracks[count]);
    result_.chains.back().last = static_cast<Index>(tracks.size());
    result_.chains.back().exit = run.high_pole;
    follower_.expect_near(tracks.back().to);
  }

  // At a vertex a whole line of a spline surface may shrink to a point, or nearly, as where an offset crosses an axis.
  // Two edges that meet there are apart in the parameters, and the last instant of the first becomes the way between.
  void bridge_to(const Track& after) {
    if (!chart_.free_form()) return;
    Track& before = result_.tracks.back();
    const Vec2 gap = after.from + periods_between(chart_, after.from, before.to) - before.to;
    const double allowed = widest_parameter_gap * borders_[before.border].tolerance;
    const auto shows = [&](const Track& track) {
      const Vec2 middle = track.box().center();
      return (chart_.point(middle + gap) - chart_.point(middle)).norm() > allowed;
    };
    if (gap.norm() <= std::sqrt(rounding) * before.box().sizes().norm() || !(shows(before) || shows(after))) return;
    require_pinch(before, after, gap);
    const double end = std::exchange(before.t_to, Interval{before.t_from, before.t_to}.at(1 - bridge_share));
    result_.tracks.push_back({.from = before.to,
                              .to = before.to + gap,
                              .t_from = before.t_to,
                              .t_to = end,
                              .border = before.border,
                              .is_bridge = true});
    result_.chains.back().last = static_cast<Index>(result_.tracks.size());
  }

  // On a surface that comes back to itself, the two ends may instead be a whole lap apart.
  void require_pinch(const Track& before, const Track& after, const Vec2& gap) const {
    const auto extent_of = [&](const Track& track) {
      const Arc& arc = borders_[track.border].arc;
      return rough_bounds(arc.curve, arc.range).sizes().norm();
    };
    const Vec3 vertex = chart_.point(before.to);
    if (2 * (chart_.point(before.to + gap / 2) - vertex).norm() > std::max(extent_of(before), extent_of(after)))
      fail_at(ErrorCode::invalid_solid, vertex, "two edges that meet are on different laps of the surface near ",
              vertex);
  }

  // Makes two ends one. A straight track is defined by its ends, so it keeps them, its fixed parameter above all.
  void join(Track& before, Track& after) const {
    const Vec2 shift = periods_between(chart_, after.from, before.to);
    for (const Axis2 axis : both_axes) {
      const bool after_fixed = after.straight && after.from[axis] == after.to[axis];
      if (after_fixed || (after.straight && !before.straight)) {
        before.to[axis] = after.from[axis] + shift[axis];
      } else {
        after.from[axis] = before.to[axis] - shift[axis];
      }
    }
  }

  // The cycle's last chain goes on into its first, unless a pole lies between them.
  void close_cycle(std::size_t first_chain) {
    std::vector<Track>& tracks = result_.tracks;
    if (!result_.chains.back().exit) bridge_to(Track(tracks[result_.chains[first_chain].first]));
    const Chain first = result_.chains[first_chain];
    const Chain last = result_.chains.back();
    if (last.exit) {
      result_.chains[first_chain].entry = last.exit;
      return;
    }
    join(tracks.back(), tracks[first.first]);
    if (first_chain + 1 == result_.chains.size()) {
      result_.chains.back().entry.reset();
      return;
    }
    const Vec2 shift = periods_between(chart_, tracks[first.first].from, tracks.back().to);
    for (Index i = first.first; i < first.last; ++i) {
      tracks.push_back(tracks[i]);
      tracks.back().from += shift;
      tracks.back().to += shift;
    }
    result_.chains.back() = {last.first, static_cast<Index>(tracks.size()), last.entry, first.exit};
    result_.chains.erase(result_.chains.begin() + static_cast<std::ptrdiff_t>(first_chain));
  }

  const Chart& chart_;
  std::span<const Border> borders_;
  Sense sense_;
  BorderFollower follower_;
  Chains result_;
};

}  // namespace

Vec2 periods_between(const Chart& chart, const Vec2& from, const Vec2& to) {
  Vec2 shift = Vec2::Zero();
  for (const Axis2 axis : both_axes) {
    const double period = chart.extent(axis).period();
    if (period > 0) shift[axis] = period * std::nearbyint((to[axis] - from[axis]) / period);
  }
  return shift;
}

Chains follow_borders(const Chart& chart, std::span<const Border> borders, Sense sense, double tolerance) {
  return Chainer(chart, borders, sense, tolerance).run();
}

void follow_alone(const Chart& chart, std::span<const Border> borders, Index border, double tolerance,
                  std::vector<Track>& tracks) {
  BorderFollower follower(chart, borders, Sense::forward, tolerance);
  const Roots stops = follower.stops_of(borders[border]);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const TrackRun run = follower.follow(border, {stops[i - 1], stops[i]});
    tracks.insert(tracks.end(), run.tracks.begin(), run.tracks.end());
  }
}

}  // namespace brep::detail
