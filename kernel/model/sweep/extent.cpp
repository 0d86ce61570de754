#include "model/sweep/extent.hpp"

#include <brep/topology/adjacency.hpp>

#include "core/arguments.hpp"
#include "query/validate/edge_length.hpp"

namespace brep::detail {

void require_length(const Solid& solid, Edge edge) {
  const double tolerance = solid.tolerance().linear;
  const Vec3 start = solid.point(solid.start(edge));
  if ((solid.point(solid.end(edge)) - start).squaredNorm() > tolerance * tolerance || has_length(solid, edge)) return;
  fail_at(ErrorCode::degenerate, start, "sweep: the edge at ", start, " would be no longer than the tolerance ",
          tolerance);
}

void require_fair_extent(const Solid& solid, Validity level) {
  const double tolerance = solid.tolerance().linear;
  Vec3 furthest = Vec3::Zero();
  for (const Vertex vertex : vertices(solid)) {
    const Vec3 point = solid.point(vertex);
    if (point.cwiseAbs().maxCoeff() > furthest.cwiseAbs().maxCoeff()) furthest = point;
  }
  require_in_reach("sweep", furthest, tolerance);
  for (const Edge edge : edges(solid)) require_length(solid, edge);
  if (furthest.cwiseAbs().maxCoeff() < farthest_for(tolerance) / 10) return;
  const Validation validation = validate(solid, level);
  if (validation.valid()) return;
  fail_at(ErrorCode::limit, furthest, "sweep: it reaches ", furthest, ", too far out for the tolerance ", tolerance,
          ": ", validation.problems[0].message);
}

}  // namespace brep::detail
