#include "query/border_follower.hpp"

#include "core/message.hpp"
#include "geometry/bezier_span.hpp"
#include "geometry/intersect/scan.hpp"
#include "geometry/sweep_level.hpp"

namespace brep::detail {
namespace {

// A track counts as straight if it is so to this part of the solid's tolerance.
constexpr double straightness = 1e-4;

// The angle around a pole means little nearer to it than this many tolerances. From there a track goes straight in.
constexpr double pole_clearance = 1e3;
// A track that turns about a pole by more than this part of the range comes at most so many times nearer to it.
constexpr double least_pole_turn = 1e-7;
constexpr double most_pole_approach = 16;

// The nearest points of an edge that is off its surface may jump about, and no halving makes a track of those. So one
// span of such an edge gets only so many searches for them, and one of any other edge this many times more.
constexpr int most_stray_searches = 10'000;
constexpr int patience_on_surface = 100;

// Along a great circle the longitude never turns back, and the latitude only where the height does.
bool is_steady_on_sphere(const Surface& surface, const Curve& curve, const Track& track, Axis2 axis) {
  const auto* sphere = surface.get_if<Sphere>();
  const auto* circle = sphere ? curve.get_if<Circle>() : nullptr;
  if (circle == nullptr) return false;
  const Vec3& centre = sphere->frame.origin();
  if ((circle->frame.origin() - centre).norm() > noise_at(centre) + rounding * sphere->radius) return false;
  return axis == u_axis || turning_points(curve, between(track.t_from, track.t_to), sphere->frame.z()).empty();
}

[[noreturn]] void lose_edge(const Vec3& point) {
  fail_at(ErrorCode::unsupported, point, "an edge cannot be followed over the surface near ", point);
}

}  // namespace

void TrackRun::reverse() {
  std::ranges::reverse(tracks);
  std::swap(low_pole, high_pole);
  for (Track& track : tracks) track = track.reversed();
}

BorderFollower::BorderFollower(const Chart& chart, std::span<const Border> borders, Sense sense, double tolerance)
    : chart_(chart), borders_(borders), sense_(sense), tolerance_(tolerance) {
  for (const Side side : all_sides) {
    if (chart.is_pole(side)) poles_.emplace_back(side, chart.pole_point(side));
  }
}

std::optional<Axis2> BorderFollower::crease_axis(const Border& border, const Vec2& middle) const {
  for (const Axis2 axis : both_axes) {
    if (!chart_.creased(axis)) continue;
    Vec2 on_crease = middle;
    on_crease[axis] = chart_.extent(axis).range.low;
    if ((chart_.point(on_crease) - border.arc.middle()).norm() <= border.tolerance) return axis;
  }
  return std::nullopt;
}

Roots BorderFollower::stops_of(const Border& border) const {
  const Arc& arc = border.arc;
  Roots stops = {arc.range.low, arc.range.high};
  for (const auto& [side, pole] : poles_) {
    if (std::min((arc.start() - pole).norm(), (arc.end() - pole).norm()) <= border.tolerance) continue;
    const double t = arc.nearest(pole);
    if ((arc.curve.point(t) - pole).norm() <= border.tolerance) stops.push_back(t);
  }
  std::ranges::sort(stops);
  return stops;
}

// Two poles can be at one point, as on a horn torus. The border is then at the one that it comes from.
std::optional<Side> BorderFollower::pole_at(const Border& border, double t, double inner_t) const {
  std::optional<Side> found;
  for (const auto& [side, pole] : poles_) {
    if ((border.arc.curve.point(t) - pole).norm() > border.tolerance) continue;
    if (found) {
      const Vec2 uv = chart_.parameters(border.arc.curve.point(t + (inner_t - t) / 16));
      const auto distance = [&](Side to) { return std::abs(uv[fixed_axis(to)] - chart_.value_on(to)); };
      if (distance(*found) <= distance(side)) continue;
    }
    found = side;
  }
  return found;
}

TrackRun BorderFollower::follow(Index index, Interval range) {
  const Border& border = borders_[index];
  TrackRun run{{}, pole_at(border, range.low, range.middle()), pole_at(border, range.high, range.middle())};
  if (const auto* plane = chart_.surface().get_if<Plane>()) {
    follow_flat(index, plane->frame, run);
    return run;
  }
  if (const std::optional<double> level = sweep_level(border.arc.curve, chart_.surface())) {
    run.tracks.push_back({{range.low, *level}, {range.high, *level}, range.low, range.high, index});
    return run;
  }
  const CurveJet<3> middle = border.arc.curve.jet(range.middle());
  Vec2 uv = locate(border, middle.point, range.middle());
  if (const std::optional<Axis2> axis = crease_axis(border, uv)) {
    // The face is on the left, which says which end of the range is meant.
    const Vec2 heading = sign(travel(border)) * chart_.rate(uv, middle.first);
    const Interval& ends = chart_.extent(*axis).range;
    uv[*axis] = left_of(heading)[*axis] > 0 ? ends.low : ends.high;
  }
  std::optional<Track> track;
  if (middle.first.norm() * range.length() <= tolerance_) {
    // At a cusp neither the rate nor the exact parameters can be read off, so both come from a point beside it.
    constexpr double beside = 0.4;
    const CurveJet<3> aside = border.arc.curve.jet(range.at(beside));
    const Vec2 there = locate(border, aside.point, range.at(beside));
    const Vec2 rate = chart_.rate(there, aside.first);
    track = straight_track(index, range, there + (0.5 - beside) * range.length() * rate, rate);
  } else {
    track = straight_track(index, range, uv, chart_.rate(uv, middle.first));
  }
  if (track) {
    run.tracks.push_back(*track);
  } else {
    follow_half(index, range.middle(), range.low, uv, run.low_pole, run);
    run.reverse();
    std::swap(run.low_pole, run.high_pole);
    follow_half(index, range.middle(), range.high, uv, run.high_pole, run);
  }
  if (run.low_pole) run.tracks.front().from[fixed_axis(*run.low_pole)] = chart_.value_on(*run.low_pole);
  if (run.high_pole) run.tracks.back().to[fixed_axis(*run.high_pole)] = chart_.value_on(*run.high_pole);
  return run;
}

void BorderFollower::follow_flat(Index index, const Frame& frame, TrackRun& run) const {
  const Arc& arc = borders_[index].arc;
  Roots stops = turning_points(arc.curve, arc.range, frame.x());
  for (const double t : turning_points(arc.curve, arc.range, frame.y())) stops.push_back(t);
  std::ranges::sort(stops);
  stops.push_back(arc.range.high);
  Track track{.to = frame.local(arc.start()).head<2>(), .t_to = arc.range.low};
  for (const double t : stops) {
    if (t == track.t_to) continue;
    track = {track.to, frame.local(arc.curve.point(t)).head<2>(), track.t_to, t, index};
    track.straight = arc.curve.kind() == CurveKind::line;
    run.tracks.push_back(track);
  }
}

// A swept wall's edges have the wall's own parameter or start where the last one ended, which saves a search.
Vec2 BorderFollower::locate(const Border& border, const Vec3& point, double t) const {
  if (chart_.free_form()) {
    const bool alike = border.arc.curve.kind() != CurveKind::line && chart_.surface().kind() == SurfaceKind::extrusion;
    const std::optional<Vec2> guess = alike ? Vec2(t, 0) : hint_;
    if (guess) {
      Vec2 uv = chart_.parameters(point, *guess);
      if ((chart_.point(uv) - point).norm() <= tolerance_) return uv;
    }
  }
  return chart_.parameters(point);
}

std::optional<Track> BorderFollower::straight_track(Index index, Interval range, const Vec2& middle, Vec2 rate) const {
  const Curve& curve = borders_[index].arc.curve;
  const SurfaceJet jet = chart_.jet(middle);
  const double slack = straightness * tolerance_ + 8 * noise_at(jet.point);
  Vec2 spans = range.length() * rate.cwiseAbs().cwiseProduct(Vec2(jet.du.norm(), jet.dv.norm()));
  if (spans.maxCoeff() <= slack) spans = rate.cwiseAbs();  // At a cusp, where the surface stands still.
  rate[spans.x() < spans.y() ? u_axis : v_axis] = 0;
  const Track track{middle - 0.5 * range.length() * rate, middle + 0.5 * range.length() * rate, range.low, range.high,
                    index};
  // An edge that lies off the surface by a constant still runs straight over it.
  const double lift = (curve.point(range.middle()) - jet.point).norm();
  const auto fits = [&](double t) {
    return (chart_.point(track.chord_point(t)) - curve.point(t)).norm() <= 2 * lift + slack;
  };
  if (lift > tolerance_ || !fits(range.low) || !fits(range.high)) return std::nullopt;
  SmallVector<double> breaks = {range.low, range.high};
  if (curve.kind() == CurveKind::nurbs) breaks = span_breaks(curve, range);
  if (const Axis2 axis = rate.x() != 0 ? u_axis : v_axis; chart_.free_form() && rate[axis] != 0) {
    const SmallVector<double> knots = chart_.breaks(axis, between(track.from[axis], track.to[axis]));
    for (std::size_t i = 1; i + 1 < knots.size(); ++i)
      breaks.push_back(track_crossing(chart_, curve, track, axis, knots[i]));
    std::ranges::sort(breaks);
  }
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    const Interval span{breaks[i - 1], breaks[i]};
    if (!fits(span.at(0.19)) || !fits(span.at(0.72))) return std::nullopt;
  }
  return track;
}

// Appends the tracks from parameter `from`, which is at `uv`, to `to`.
void BorderFollower::follow_half(Index index, double from, double to, const Vec2& uv, std::optional<Side> pole,
                                 TrackRun& run) {
  const Border& border = borders_[index];
  double stop = to;
  if (pole) {
    const Vec3 end = border.arc.curve.point(to);
    const auto excess = [&](double t) {
      return (border.arc.curve.point(t) - end).norm() - pole_clearance * border.tolerance;
    };
    const double farthest = to + (from - to) / 4;
    stop = excess(farthest) > 0 ? bracketed_root(excess, to, farthest, excess(to), excess(farthest)) : farthest;
  }
  SmallVector<double> breaks = span_breaks(border.arc.curve, between(from, stop));
  if (stop < from) std::ranges::reverse(breaks);
  Vec2 reached = uv;
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    searches_ = 0;
    reached = advance(index, breaks[i - 1], breaks[i], reached, 0, run);
  }
  if (pole) {
    Vec2 at_pole = reached;
    at_pole[fixed_axis(*pole)] = chart_.value_on(*pole);
    run.tracks.push_back({reached, at_pole, stop, to, index});
  }
}

// Takes steps short enough that each point is a sound guess for those near it, and gives the point reached.
Vec2 BorderFollower::advance(Index index, double from, double to, const Vec2& uv, int depth, TrackRun& run) {
  constexpr int deepest = 30;
  const Border& border = borders_[index];
  const Vec3 point = border.arc.curve.point(to);
  require_headway(border, point);
  ++searches_;
  Vec2 reached = chart_.parameters(point, uv);
  bool sound = std::ranges::all_of(both_axes, [&](Axis2 axis) {
    const Extent& extent = chart_.extent(axis);
    return (!extent.repeats && !chart_.free_form()) || std::abs(reached[axis] - uv[axis]) <= extent.range.length() / 4;
  });
  sound = sound && std::ranges::none_of(poles_, [&](const auto& pole) {
            // The angle around a pole changes mostly at the near end, where a quadrature misses it.
            const Axis2 around = other(fixed_axis(pole.first));
            const Interval distances =
                between((border.arc.curve.point(from) - pole.second).norm(), (point - pole.second).norm());
            return distances.high > most_pole_approach * distances.low &&
                   std::abs(reached[around] - uv[around]) > least_pole_turn * chart_.extent(around).range.length();
          });
  if (sound && chart_.free_form()) {
    // A point that is off the surface altogether is the validator's to report. Halving would not help.
    const double miss = (chart_.point(reached) - point).norm();
    sound = miss <= border.tolerance || miss <= 2 * (chart_.foot(point).point - point).norm() || depth > deepest / 3;
  }
  if (!sound && depth < deepest) {
    const double middle = 0.5 * (from + to);
    return advance(index, middle, to, advance(index, from, middle, uv, depth + 1, run), depth + 1, run);
  }
  split_at_turns({uv, reached, from, to, index, Side::v_low, false}, run);
  return reached;
}

void BorderFollower::require_on_surface(const Border& border, const Vec3& point) const {
  const double gap = (chart_.foot(point).point - point).norm();
  if (gap > border.tolerance)
    fail_at(ErrorCode::invalid_solid, point, "an edge is ", gap, " off the surface near ", point);
}

void BorderFollower::require_headway(const Border& border, const Vec3& point) const {
  if (searches_ <= most_stray_searches) return;
  require_on_surface(border, point);
  if (searches_ > patience_on_surface * most_stray_searches) lose_edge(point);
}

// An edge that runs along the end of a surface's range strays over it by its tolerance. The parameter then stands
// still while its rate does not, and a search for its turns would halve the track thousands of times.
bool BorderFollower::runs_on_rim(const Track& track, Axis2 axis, double speed) const {
  const Extent& extent = chart_.extent(axis);
  if (!chart_.free_form() || extent.repeats) return false;
  const Border& border = borders_[track.border];
  const double rim = track.from[axis] < extent.range.middle() ? extent.range.low : extent.range.high;
  const auto is_there = [&](const Vec2& uv) { return std::abs(uv[axis] - rim) * speed <= border.tolerance; };
  const auto passes = [&](double share) {
    return is_there(track_point(chart_, border.arc.curve, track, Interval{track.t_from, track.t_to}.at(share)).uv);
  };
  return is_there(track.from) && is_there(track.to) && std::ranges::all_of(std::array{0.47, 0.19, 0.78}, passes);
}

void BorderFollower::split_at_turns(const Track& whole, TrackRun& run) {
  const Border& border = borders_[whole.border];
  const Curve& curve = border.arc.curve;
  const SurfaceJet jet = chart_.jet(0.5 * (whole.from + whole.to));
  const double slack = 0.1 * tolerance_ + 16 * noise_at(jet.point);
  Roots stops;
  for (const Axis2 axis : both_axes) {
    const auto coordinate = [&](double t) {
      const TrackPoint at = track_point(chart_, curve, whole, t);
      // On a surface that folds, the track may have gone to another sheet. It then gets no more patience than a stray.
      if (++searches_ > most_stray_searches && (chart_.point(at.uv) - curve.point(t)).norm() > border.tolerance) {
        searches_ += patience_on_surface;
        require_headway(border, curve.point(t));
      }
      return Slope{at.uv[axis], at.rate[axis]};
    };
    const double speed = (axis == u_axis ? jet.du : jet.dv).norm();
    if (runs_on_rim(whole, axis, speed) || is_steady_on_sphere(chart_.surface(), curve, whole, axis)) continue;
    const std::optional<Roots> turns = turning_points(coordinate, between(whole.t_from, whole.t_to), slack / speed);
    if (!turns) {
      for (const double share : {0.5, 0.0, 1.0})
        require_on_surface(border, curve.point(Interval{whole.t_from, whole.t_to}.at(share)));
      lose_edge(jet.point);
    }
    stops.insert(stops.end(), turns->begin(), turns->end());
  }
  std::ranges::sort(stops, {}, [&](double t) { return std::abs(t - whole.t_from); });
  Track rest = whole;
  for (const double t : stops) {
    if (t == rest.t_from) continue;
    Track& part = run.tracks.emplace_back(rest);
    rest.t_from = part.t_to = t;
    rest.from = part.to = track_point(chart_, curve, whole, t).uv;
  }
  run.tracks.push_back(rest);
}

}  // namespace brep::detail
