#include "query/domain.hpp"

#include "core/message.hpp"
#include "query/tracking.hpp"

namespace brep::detail {
namespace {

// A sphere has no poles of its own, so its chart may put them where the edges are not.
Surface with_clear_poles(const Surface& surface, std::span<const Border> borders) {
  const auto* sphere = surface.get_if<Sphere>();
  if (!sphere) return surface;
  const Frame& frame = sphere->frame;
  SmallVector<Vec3, 16> axes = {frame.z()};
  for (const Border& border : borders.first(std::min<std::size_t>(borders.size(), 2))) {
    if (const auto* circle = border.arc.curve.get_if<Circle>()) axes.insert(axes.begin(), circle->frame.z());
  }
  constexpr int spiral_count = 12;
  constexpr double golden_angle = 2.399963229728653;
  for (int i = 0; i < spiral_count; ++i) {
    const double height = (i + 0.5) / spiral_count;
    const double radius = std::sqrt(1 - square(height));
    axes.push_back(frame.direction(radius * std::cos(i * golden_angle), radius * std::sin(i * golden_angle), height));
  }
  constexpr double clear_enough = 0.97;  // The sine of the highest latitude that the edges reach.
  std::pair<double, Vec3> best = {infinity, frame.z()};
  for (const Vec3& axis : axes) {
    const double centre = axis.dot(frame.origin());
    double highest = 0;
    for (const Border& border : borders) {
      const Interval heights = extent(border.arc.curve, border.arc.range, axis);
      highest = std::max({highest, heights.high - centre, centre - heights.low});
    }
    if (highest < best.first) best = {highest, axis};
    if (highest < clear_enough * sphere->radius) break;
  }
  return best.second == frame.z() ? surface : Surface(Sphere{Frame(frame.origin(), best.second), sphere->radius});
}

// A curve that is a little off the surface has a foot that moves at another pace. Near an apex, or where a file has
// gaps, that is enough to show in a volume.
Vec2 rate_of_foot(const Chart& chart, const Vec2& uv, const CurveJet<3>& moving) {
  const SurfaceJet at = chart.jet(uv);
  const Vec3 offset = moving.point - at.point;
  const Vec2 metric(at.du.squaredNorm(), at.dv.squaredNorm());
  const Vec2 diagonal = metric - Vec2(offset.dot(at.duu), offset.dot(at.dvv));
  const double mixed = at.du.dot(at.dv) - offset.dot(at.duv);
  const double determinant = diagonal.prod() - square(mixed);
  constexpr double least_sine = 1e-3;
  const bool regular = metric.minCoeff() > square(noise_at(at.point)) + square(rounding) * metric.sum() &&
                       (diagonal.array() > 0.25 * metric.array()).all() &&
                       determinant > square(least_sine) * metric.prod();
  if (!regular) return chart.rate(uv, moving.first);
  const Vec2 push(moving.first.dot(at.du), moving.first.dot(at.dv));
  for (const Axis2 axis : both_axes) {
    // Past the surface's border the foot stays on that.
    const Extent& extent = chart.extent(axis);
    if (extent.repeats || (uv[axis] > extent.range.low && uv[axis] < extent.range.high)) continue;
    const double beyond = (uv[axis] > extent.range.low ? 1 : -1) * offset.dot(axis == u_axis ? at.du : at.dv);
    if (beyond > 64 * noise_at(at.point) * std::sqrt(metric[axis]))
      return push[other(axis)] / diagonal[other(axis)] * Vec2::Unit(other(axis));
  }
  return (diagonal.reverse().cwiseProduct(push) - mixed * push.reverse()) / determinant;
}

// The range of a parameter that does not repeat: to its poles, and clear of the tracks where it is open.
Interval range_around(const Chart& chart, const Box2& tracks, Axis2 axis) {
  const Interval used = tracks.isEmpty() ? Interval{0, 0} : side_of(tracks, axis);
  const double margin = std::max({1.0, used.length(), std::abs(used.low), std::abs(used.high)});
  const Side low = axis == u_axis ? Side::u_low : Side::v_low;
  const Side high = axis == u_axis ? Side::u_high : Side::v_high;
  return {chart.is_pole(low) ? chart.value_on(low) : used.low - margin,
          chart.is_pole(high) ? chart.value_on(high) : used.high + margin};
}

Box2 line_box(Axis2 fixed, double value, Interval along) {
  Box2 box(Vec2::Constant(value));
  box.min()[other(fixed)] = along.low;
  box.max()[other(fixed)] = along.high;
  return box;
}

// 1 or -1 by its direction if the track spans `value`, counting its low end but not its high one, else 0.
int passage(const Track& track, Axis2 axis, double value) {
  return static_cast<int>(track.from[axis] <= value) - static_cast<int>(track.to[axis] <= value);
}

}  // namespace

Box2 box_of(std::span<const Track> tracks) {
  Box2 box;
  for (const Track& track : tracks) box.extend(track.from).extend(track.to);
  return box;
}

TrackPoint track_point(const Chart& chart, const Curve& curve, const Track& track, double t) {
  if (track.straight) return {track.chord_point(t), (track.to - track.from) / (track.t_to - track.t_from)};
  const CurveJet<3> jet = curve.jet(t);
  if (const auto* plane = chart.surface().get_if<Plane>()) {
    return {plane->frame.local(jet.point).head<2>(), plane->frame.local_direction(jet.first).head<2>()};
  }
  // The chord of a very short track says nothing of what lies beyond it.
  const Vec2 uv = chart.parameters(jet.point, track.chord_point(between(track.t_from, track.t_to).clamp(t)));
  return {uv, rate_of_foot(chart, uv, jet)};
}

double track_crossing(const Chart& chart, const Curve& curve, const Track& track, Axis2 axis, double value) {
  const double before = track.from[axis] - value;
  const double after = track.to[axis] - value;
  if (track.straight) return track.t_from + (track.t_to - track.t_from) * before / (before - after);
  const auto beyond = [&](double t) {
    const TrackPoint at = track_point(chart, curve, track, t);
    return Slope{at.uv[axis] - value, at.rate[axis]};
  };
  return newton_root(beyond, track.t_from, track.t_to, before, after);
}

Domain::Domain(const FaceGeometry& geometry, std::vector<Border> borders, double tolerance)
    : chart_(with_clear_poles(geometry.surface, borders), tolerance),
      sense_(geometry.sense),
      tolerance_(tolerance),
      borders_(std::move(borders)) {
  Chains chains = follow_borders(chart_, borders_, sense_, tolerance);
  const Box2 reached = box_of(chains.tracks);
  for (const Axis2 axis : both_axes) {
    const Interval range =
        chart_.extent(axis).repeats ? cut_open(chart_, borders_, axis, chains) : range_around(chart_, reached, axis);
    rectangle_.min()[axis] = range.low;
    rectangle_.max()[axis] = range.high;
  }
  Chains closed = close_along_sides(chart_, borders_, rectangle_, std::move(chains));
  tracks_ = std::move(closed.tracks);
  for (const Chain& chain : closed.chains) circuit_ends_.push_back(chain.last);
  box_ = box_of(tracks_);
  bounded_ = std::ranges::none_of(
      tracks_, [&](const Track& track) { return track.on_side() && !on_cut(track) && !chart_.is_pole(track.side); });
}

std::span<const Track> Domain::circuit(std::size_t index) const {
  const Index first = index == 0 ? 0 : circuit_ends_[index - 1];
  return {&tracks_[first], circuit_ends_[index] - first};
}

const Curve& Domain::curve_of(const Track& track) const {
  static const Curve none;
  return track.on_side() ? none : borders_[track.border].arc.curve;
}

const BoxTree<2>& Domain::track_tree() const {
  return tree_.get([&] {
    std::vector<Box2> boxes;
    boxes.reserve(tracks_.size());
    for (const Track& track : tracks_) boxes.push_back(track.box());
    return BoxTree<2>(boxes);
  });
}

Vec2 Domain::inside_rectangle(const Vec2& uv) const {
  Vec2 inside;
  for (const Axis2 axis : both_axes) {
    const Interval range = side_of(rectangle_, axis);
    const double value = chart_.extent(axis).repeats ? wrapped(uv[axis], range.low, range.length()) : uv[axis];
    inside[axis] = Interval{range.at(rounding), range.at(1 - rounding)}.clamp(value);
  }
  return inside;
}

int Domain::winding(const Vec2& uv, std::span<const Track> except) const {
  const Vec2 inside = inside_rectangle(uv);
  const double u = inside.x();
  const double v = inside.y();
  int turns = 0;
  tracks_near(line_box(u_axis, u, {v, infinity}), [&](const Track& track) {
    const int direction = passage(track, u_axis, u);
    if (direction == 0 || std::max(track.from.y(), track.to.y()) <= v) return;
    if (!except.empty() && &track >= &except.front() && &track <= &except.back()) return;
    if (std::min(track.from.y(), track.to.y()) > v || at(track, crossing(track, u_axis, u)).uv.y() > v)
      turns -= direction;
  });
  return turns;
}

SmallVector<Interval> Domain::slice(Axis2 fixed, double value) const {
  SmallVector<std::pair<double, int>> crossings;
  tracks_near(line_box(fixed, value, {-infinity, infinity}), [&](const Track& track) {
    const int direction = passage(track, fixed, value);
    if (direction == 0) return;
    crossings.emplace_back(at(track, crossing(track, fixed, value)).uv[other(fixed)],
                           fixed == u_axis ? direction : -direction);
  });
  std::ranges::sort(crossings);
  SmallVector<Interval> stretches;
  int turns = 0;
  for (std::size_t i = 0; i + 1 < crossings.size(); ++i) {
    turns += crossings[i].second;
    if (turns > 0) stretches.push_back({crossings[i].first, crossings[i + 1].first});
  }
  return stretches;
}

Vec2 Domain::inner_point(unsigned attempt) const {
  // Multiples of the golden ratio spread evenly and miss the simple fractions where drawings put their features.
  const auto fraction = [](unsigned k) { return 0.1 + 0.8 * std::fmod(0.47 + 0.6180339887498949 * k, 1.0); };
  Vec2 best = box_.center();
  double longest = -1;
  for (unsigned k = 0; k < 2; ++k) {
    const double u = side_of(box_, u_axis).at(fraction(2 * attempt + k));
    for (const Interval& stretch : slice(u_axis, u)) {
      if (stretch.length() <= longest) continue;
      longest = stretch.length();
      best = {u, stretch.at(0.25 + 0.5 * fraction(3 * attempt + 5))};
    }
  }
  return best;
}

}  // namespace brep::detail
