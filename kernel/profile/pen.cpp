#include "profile/pen.hpp"

#include <brep/profile/sketch.hpp>
#include <numeric>

#include "profile/arc_length.hpp"

namespace brep::detail {
namespace {

class PenTracer {
 public:
  PenTracer(const StrokePen& pen, double reach) : pen_(pen), reach_(reach) {}

  std::vector<Path> traces;

  // `direction` turns the square of a subpath that has none of its own.
  void add_solid(const Subpath& subpath, const Vec2& direction = {1, 0}) {
    std::vector<Path> sides = stroke_traces(subpath, pen_.width, pen_.options, reach_);
    if (sides.empty()) add_dot(subpath.path.start(), direction);
    std::ranges::move(sides, std::back_inserter(traces));
  }

  void add_dashed(const Subpath& subpath) {
    const MeasuredPath measured(subpath.path);
    const std::vector<Interval> dashes = dashes_along(measured.length());
    // A dash that runs over the start of a closed path has a join there.
    const bool wraps = subpath.is_closed && !dashes.empty() && dashes.front().low <= reach_ &&
                       dashes.back().high >= measured.length() - reach_;
    if (wraps && dashes.size() == 1) {
      add_solid(subpath);
      return;
    }
    for (const Interval& dash : std::span(dashes).subspan(wraps ? 1 : 0)) {
      Path path = measured.between(dash.low, dash.high);
      if (wraps && &dash == &dashes.back()) {
        const Path rest = measured.between(0, dashes.front().high);
        if (path.end() != rest.start()) path.line_to(rest.start());
        for (const Segment& segment : rest.segments()) path.append(segment);
      }
      add_solid({std::move(path), false}, measured.at(dash.low).tangent);
    }
  }

 private:
  std::vector<Interval> dashes_along(double length) const {
    const std::vector<double>& pattern = pen_.dashes;
    const double period = std::accumulate(pattern.begin(), pattern.end(), 0.0);
    std::vector<Interval> dashes;
    double start = -wrapped(pen_.dash_offset, 0, period);
    for (std::size_t i = 0; start <= length + reach_; i = (i + 2) % pattern.size()) {
      const Interval dash{std::max(start, 0.0), std::min(start + pattern[i], length)};
      const bool is_dot = pattern[i] <= reach_ && start >= -reach_;
      if (is_dot || dash.length() > reach_) dashes.push_back(dash);
      start += pattern[i] + pattern[i + 1];
    }
    return dashes;
  }

  void add_dot(const Vec2& centre, const Vec2& direction) {
    const Vec2 ahead = pen_.width / 2 * direction;
    const Vec2 left = left_of(ahead);
    if (pen_.options.cap == Cap::round) traces.push_back(circle(centre, pen_.width / 2));
    if (pen_.options.cap != Cap::square) return;
    Path square(centre + ahead + left);
    square.line_to(centre - ahead + left).line_to(centre - ahead - left).line_to(centre + ahead - left);
    traces.push_back(square.close());
  }

  const StrokePen& pen_;
  double reach_;
};

}  // namespace

std::vector<Region> pen_regions(std::span<const Subpath> subpaths, const StrokePen& pen, double reach) {
  if (pen.width <= 2 * reach) return {};
  PenTracer tracer(pen, reach);
  for (const Subpath& subpath : subpaths) {
    const bool is_point = bounds(subpath.path).sizes().maxCoeff() <= reach;
    pen.dashes.empty() || is_point ? tracer.add_solid(subpath) : tracer.add_dashed(subpath);
  }
  return where_positive(tracer.traces, reach);
}

}  // namespace brep::detail
