#include "io/svg/gradient.hpp"

#include <brep/profile/sketch.hpp>

#include "core/math.hpp"

namespace brep::detail {
namespace {

constexpr double most_gradient_periods = 1000;

// Each step between two stops is searched for changes of tone, which are then found to 2^-40 of it.
constexpr int tone_samples = 16;
constexpr int tone_halvings = 40;

// A focus is kept this far inside the end circle, so that the circles nest.
constexpr double furthest_focus = 0.99;

// The tone from `start` up to the next change.
struct ToneChange {
  double start;
  Tone tone;
};

void add_change(const ToneChange& change, std::vector<ToneChange>& changes) {
  if (!changes.empty() && changes.back().start >= change.start) changes.pop_back();
  if (changes.empty() || changes.back().tone != change.tone) changes.push_back(change);
}

// The first is from minus infinity on.
std::vector<ToneChange> tone_changes(const std::vector<GradientStop>& stops,
                                     const std::function<Tone(const CssColour&)>& tone_of) {
  std::vector<ToneChange> changes{{-infinity, tone_of(stops.front().colour)}};
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const CssColour& from = stops[i - 1].colour;
    const CssColour& to = stops[i].colour;
    const auto tone_at = [&](double t) {
      return tone_of({from.rgb + t * (to.rgb - from.rgb), from.alpha + t * (to.alpha - from.alpha)});
    };
    for (int sample = 0; sample < tone_samples; ++sample) {
      const double last = (sample + 1.0) / tone_samples;
      // A step may hold both edges of a narrow band.
      for (double first = 1.0 * sample / tone_samples; tone_at(first) != tone_at(last);) {
        Interval step{first, last};
        for (int n = 0; n < tone_halvings; ++n)
          (tone_at(step.middle()) == tone_at(first) ? step.low : step.high) = step.middle();
        first = step.high;
        add_change({Interval{stops[i - 1].offset, stops[i].offset}.at(first), tone_at(first)}, changes);
      }
    }
  }
  return changes;
}

std::vector<ToneChange> repeated(const std::vector<ToneChange>& changes, Interval range, bool reflects) {
  std::vector<ToneChange> all;
  const double first = std::floor(range.low);
  for (int n = 0; n <= range.high - first; ++n) {
    const double period = first + n;
    const bool is_mirrored = reflects && std::fmod(period, 2) != 0;
    for (std::size_t i = 0; i < changes.size(); ++i) {
      const std::size_t own = is_mirrored ? changes.size() - 1 - i : i;
      const double start = is_mirrored ? (i == 0 ? 0 : 1 - changes[own + 1].start) : std::max(0.0, changes[own].start);
      add_change({period + start, changes[own].tone}, all);
    }
  }
  return all;
}

// A gradient's parameter over a box.
class GradientField {
 public:
  GradientField(const SvgGradient& gradient, const Box2& box)
      : gradient_(gradient), along_(gradient.end - gradient.start) {
    for (const auto corner : {Box2::BottomLeft, Box2::BottomRight, Box2::TopLeft, Box2::TopRight}) {
      const Vec2 step = box.corner(corner) - gradient.start;
      const double t =
          gradient.is_radial ? step.norm() / (growth() - along_.norm()) : along_.dot(step) / along_.squaredNorm();
      range = {std::min(range.low, t), std::max(range.high, t)};
      half_width_ = std::max(half_width_, step.norm());
    }
    if (gradient.is_radial) range.low = -gradient.start_radius / growth();
  }

  /// It holds all values in the box.
  Interval range{infinity, -infinity};

  /// The outline of a part of the plane that has the box's points with a parameter under `t`, and none of its others.
  std::vector<Path> under(double t) const {
    if (t <= range.low) return {};
    const Vec2 middle = gradient_.start + t * along_;
    if (gradient_.is_radial) return {circle(middle, (t - range.low) * growth())};
    const Vec2 back = gradient_.start + (range.low - range.length()) * along_;
    const Vec2 side = half_width_ * left_of(along_).normalized();
    return {Path(back - side).line_to(middle - side).line_to(middle + side).line_to(back + side).close()};
  }

 private:
  double growth() const { return gradient_.end_radius - gradient_.start_radius; }

  const SvgGradient& gradient_;
  Vec2 along_;
  double half_width_ = 0;
};

}  // namespace

std::optional<std::vector<GradientBand>> gradient_bands(SvgGradient gradient, const Box2& box, const Transform2& map,
                                                        const std::function<Tone(const CssColour&)>& tone_of) {
  std::vector<ToneChange> changes = tone_changes(gradient.stops, tone_of);
  const double growth = gradient.end_radius - gradient.start_radius;
  const Vec2 along = gradient.end - gradient.start;
  if (changes.size() == 1 || (gradient.is_radial ? growth <= 0 : along.isZero(0)))
    return std::vector<GradientBand>{{changes.back().tone, {}}};
  if (gradient.is_radial && along.norm() > furthest_focus * growth)
    gradient.start = gradient.end - furthest_focus * growth * along.normalized();
  const GradientField field(gradient, box);
  if (gradient.spread != SvgGradient::Spread::pad) {
    if (!(field.range.length() * static_cast<double>(changes.size()) <= most_gradient_periods)) return std::nullopt;
    changes = repeated(changes, field.range, gradient.spread == SvgGradient::Spread::reflect);
  }
  std::vector<GradientBand> bands;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    const Interval band{field.range.clamp(changes[i].start),
                        field.range.clamp(i + 1 < changes.size() ? changes[i + 1].start : infinity)};
    if (!(band.length() > 0)) continue;
    FilledShape between{{}, FillRule::even_odd};
    for (const double t : {band.low, band.high}) {
      for (const Path& outline : field.under(t)) between.paths.push_back(transformed(outline, map));
    }
    bands.push_back({changes[i].tone, {{std::move(between)}}});
  }
  return bands;
}

}  // namespace brep::detail
