#include "geometry/intersect/gap.hpp"

#include "geometry/sweep_level.hpp"

namespace brep::detail {
namespace {

// A line in a plane, or along an extrusion's direction, is nowhere further from the surface than at its ends.
bool is_ruling(const Arc& arc, const Surface& surface) {
  if (arc.curve.kind() != CurveKind::line) return false;
  const auto* extrusion = surface.get_if<Extrusion>();
  if (!extrusion) return surface.kind() == SurfaceKind::plane;
  return (arc.end() - arc.start()).cross(extrusion->direction.normalized()).norm() <= 16 * noise_at(arc.start());
}

}  // namespace

Gap widest_gap(const Arc& arc, const Chart& chart, int per_span, double negligible) {
  if (sweep_level(arc.curve, chart.surface())) return {arc.start(), 0};
  const int steps = is_ruling(arc, chart.surface()) ? 1 : per_span;
  const SmallVector<double> breaks = span_breaks(arc.curve, arc.range);
  Foot foot = chart.foot(arc.start());
  Gap widest{arc.start(), (foot.point - arc.start()).norm()};
  for (std::size_t i = 1; i < breaks.size(); ++i) {
    for (int k = 1; k <= steps; ++k) {
      const Vec3 point = arc.curve.point(Interval{breaks[i - 1], breaks[i]}.at(static_cast<double>(k) / steps));
      foot = chart.foot(point, foot);
      // The search from the last foot may have stuck at a side of the surface, or on another sheet.
      const double doubtful = std::max(2 * widest.width + 16 * noise_at(point), negligible);
      if (chart.free_form() && (foot.point - point).norm() > doubtful) foot = chart.foot(point);
      if ((foot.point - point).norm() > widest.width) widest = {point, (foot.point - point).norm()};
    }
  }
  return widest;
}

}  // namespace brep::detail
