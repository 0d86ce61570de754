#include "profile/fitting.hpp"

#include <algorithm>

namespace brep::detail {
namespace {

// Only next to a cusp does a fit take so many halvings, and what is left there is a billionth of the curve.
constexpr int most_fitting_halvings = 30;

// The error between the samples may be a little larger than at them.
constexpr double sampled_share = 0.8;

// The cubic with the given ends and tangents through `middle` at t = 1/2, or an even one if that is ill-posed.
Segment cubic_between(const Heading& start, const Vec2& middle, const Heading& end) {
  const double chord = (end.point - start.point).norm();
  const Vec2 bulge = 8.0 / 3 * (middle - (start.point + end.point) / 2);
  const double turn = cross(start.tangent, end.tangent);
  double lead = cross(bulge, end.tangent) / turn;
  double trail = cross(bulge, start.tangent) / turn;
  const Interval sensible{0.05 * chord, 0.8 * chord};
  if (!sensible.contains(lead) || !sensible.contains(trail)) lead = trail = chord / 3;
  return Segment::cubic(
      {{start.point, start.point + lead * start.tangent, end.point - trail * end.tangent, end.point}});
}

void fit(const std::function<Heading(double)>& curve, Interval range, double accuracy, int halvings,
         std::vector<Segment>& cubics) {
  const Segment cubic = cubic_between(curve(range.low), curve(range.middle()).point, curve(range.high));
  const auto is_close = [&](double share) {
    const Vec2 point = curve(range.at(share)).point;
    return (cubic.point(nearest_on(cubic, point)) - point).norm() <= sampled_share * accuracy;
  };
  if (halvings == 0 || std::ranges::all_of(std::array{0.25, 0.75, 0.5, 0.12, 0.88, 0.37, 0.63}, is_close)) {
    cubics.push_back(cubic);
    return;
  }
  fit(curve, {range.low, range.middle()}, accuracy, halvings - 1, cubics);
  fit(curve, {range.middle(), range.high}, accuracy, halvings - 1, cubics);
}

}  // namespace

std::vector<Segment> fitted_cubics(const std::function<Heading(double)>& curve, Interval range, double accuracy) {
  std::vector<Segment> cubics;
  const double noise = 16 * (noise_in(curve(range.low).point) + noise_in(curve(range.middle()).point));
  fit(curve, range, std::max(accuracy, noise), most_fitting_halvings, cubics);
  return cubics;
}

}  // namespace brep::detail
