// Strands do not cross, so they leave every circle around their vertex in the same order. Tangents and curvatures
// would tell that order only for exact input. Instead the darts are sorted by where they leave a circle, and those
// that leave it too close together to tell are sorted again on other circles: noding has left any two of them further
// than the reach apart somewhere.
#include "profile/arrangement/fans.hpp"

#include <algorithm>

namespace brep::detail {
namespace {

// The radii to try, as shares of the shortest chord among the darts in doubt.
constexpr std::array<double, 5> exit_radii{0.5, 1, 0.25, 0.75, 0.1};

// Exits that are this share of the reach apart are in a sure order: it is far above the deepest ignored crossing.
constexpr double sure_separation = 0.1;

struct FanExit {
  Dart dart;
  double angle = 0;
};

class FanSorter {
 public:
  explicit FanSorter(const PlanarGraph& graph) : graph_(graph) {}

  void sort(SmallVector<Dart, 4>& fan) const {
    SmallVector<FanExit> exits;
    for (const Dart dart : fan) exits.push_back({dart});
    const std::span all(exits.data(), exits.size());
    const double radius = measure(all, exit_radii[0]);
    // The list is opened at its widest gap, so that no darts in doubt lie across its ends.
    const auto gap_before = [&](const FanExit& exit) {
      return &exit == &all.front() ? exit.angle + two_pi - all.back().angle : exit.angle - (&exit - 1)->angle;
    };
    const auto widest = std::ranges::max_element(all, {}, gap_before);
    for (auto exit = all.begin(); exit != widest; ++exit) exit->angle += two_pi;
    std::ranges::rotate(all, widest);
    settle(all, radius, 0);
    for (std::size_t i = 0; i < fan.size(); ++i) fan[i] = exits[i].dart;
  }

 private:
  Vec2 exit_step(Dart dart, double radius) const {
    const Segment curve = curve_of(graph_, dart);
    Vec2 chord = curve.end() - curve.start();
    if (curve.kind() == SegmentKind::line || chord.norm() <= radius) return chord;
    const auto beyond = [&](double t) {
      const CurveJet<2> jet = curve.jet(t);
      const Vec2 step = jet.point - curve.start();
      return Slope{step.norm() - radius, step.dot(jet.first) / step.norm()};
    };
    return curve.point(newton_root(beyond, 0, 1, -radius, chord.norm() - radius)) - curve.start();
  }

  // Sorts by the exits from a circle, and gives its radius.
  double measure(std::span<FanExit> exits, double share) const {
    double radius = infinity;
    for (const FanExit& exit : exits) {
      const Segment& curve = graph_.strands[exit.dart / 2].curve;
      radius = std::min(radius, share * (curve.end() - curve.start()).norm());
    }
    const Vec2 reference = exit_step(exits[0].dart, radius);
    for (FanExit& exit : exits) exit.angle = turn_between(reference, exit_step(exit.dart, radius));
    std::ranges::sort(exits, {}, [](const FanExit& exit) { return std::pair(exit.angle, exit.dart); });
    return radius;
  }

  // Sorts again each run of `exits` that the circle number `tried` has left in doubt.
  void settle(std::span<FanExit> exits, double radius, std::size_t tried) const {
    const double least_angle = sure_separation * graph_.reach / radius;
    for (std::size_t first = 0, last = 1; first < exits.size(); first = last++) {
      while (last < exits.size() && exits[last].angle - exits[last - 1].angle < least_angle) ++last;
      const std::span run = exits.subspan(first, last - first);
      const std::size_t next = run.size() == exits.size() ? tried + 1 : 0;
      if (run.size() > 1 && next < exit_radii.size()) settle(run, measure(run, exit_radii[next]), next);
    }
  }

  const PlanarGraph& graph_;
};

}  // namespace

std::vector<SmallVector<Dart, 4>> fans_of(const PlanarGraph& graph) {
  std::vector<SmallVector<Dart, 4>> fans(graph.vertices.size());
  for (Dart dart = 0; dart < 2 * graph.strands.size(); ++dart) fans[origin_of(graph, dart)].push_back(dart);
  const FanSorter sorter(graph);
  for (SmallVector<Dart, 4>& fan : fans) {
    if (fan.size() > 2) sorter.sort(fan);
  }
  return fans;
}

}  // namespace brep::detail
