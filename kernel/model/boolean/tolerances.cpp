#include <brep/topology/adjacency.hpp>

#include "core/message.hpp"
#include "geometry/intersect/gap.hpp"
#include "model/boolean/stitch.hpp"

namespace brep::detail::boolean {
namespace {

// A measured gap is only sampled, so the tolerance that covers it is this much larger.
constexpr double gap_allowance = 1.5;

double gap_to_cover(const Arc& arc, const Chart& chart, double negligible) {
  const double roughly = widest_gap(arc, chart, 2, negligible).width;
  return roughly <= negligible ? roughly : widest_gap(arc, chart, 20, negligible).width;
}

}  // namespace

void fit_tolerances(Solid& solid, const Touched& touched, double most) {
  const double base = solid.tolerance().linear;
  std::unordered_map<Face, Chart> charts;
  for (const Edge edge : touched.edges) {
    const Arc arc = arc_of(solid, edge);
    const auto require_narrow = [&](double width) {
      if (width > most)
        fail_at(ErrorCode::unsupported, arc.middle(), "the result has a gap of ", width, " near ", arc.middle());
    };
    double gap = 0;
    for (const Face face : faces(solid, edge)) {
      const Surface& surface = solid.geometry(face).surface;
      if (surface)
        gap = std::max(gap, gap_to_cover(arc, charts.try_emplace(face, surface, base).first->second, base / 20));
    }
    require_narrow(gap);
    if (gap_allowance * gap > solid.tolerance(edge)) solid.set_tolerance(edge, gap_allowance * gap);
    for (const HalfEdge half : half_edges(solid, edge)) {
      const Vertex vertex = solid.origin(half);
      const double miss =
          ((travel_of(solid, half) == Sense::forward ? arc.start() : arc.end()) - solid.point(vertex)).norm();
      require_narrow(miss);
      if (gap_allowance * miss > solid.tolerance(vertex)) solid.set_tolerance(vertex, gap_allowance * miss);
    }
  }
}

}  // namespace brep::detail::boolean
