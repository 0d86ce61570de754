#include "model/offset/advance.hpp"

#include <brep/query/locate.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/message.hpp"

namespace brep::detail::offsets {
namespace {

// Where a gap is very near the tolerance, its decisions may contradict each other. Another one is clear of it.
constexpr std::array<double, 3> tolerance_factors = {1, 7, 60};

// The probes must stay small beside the distance.
constexpr double widest_relative_tolerance = 1e-3;

// A whole shell whose curves were all missed would leave a valid solid.
void require_complete(const Layer& layer, const Solid& result) {
  for (const Face face : faces(layer.solid())) {
    const FaceShape& shape = shape_of(layer.solid(), face);
    const Foot foot = shape.inner_foot();
    const Vec3 ahead = layer.way() * shape.outward(foot);
    const Vec3 point = foot.point + layer.depth(face) * ahead;
    const double near = 8 * layer.tolerance();
    bool present = false;
    face_boxes(result).tree.overlapping(grown(Box3(point), near), [&](Index at) {
      present = present || shape_of(result, result.at<Face>(at)).place(point, near) != Place::outside;
    });
    if (present || !layer.is_ahead(point + near * ahead)) continue;
    throw Error(ErrorCode::unsupported, message("the offset of face ", face, " cannot be found near ", point), point,
                {face});
  }
}

Offspring attempt(const Solid& solid, const Movement& movement, const ProgressCallback& progress) {
  const auto reached = [&](std::size_t stage) { report(progress, "offsetting faces", stage, 5, 1); };
  reached(0);
  const Layer layer(solid, movement);
  reached(1);
  const Seams seams = find_seams(layer);
  reached(2);
  const Wireframe wireframe = find_wireframe(layer, seams);
  reached(3);
  Offspring result = build_solid(layer, wireframe);
  reached(4);
  require_valid(result.solid);
  require_complete(layer, result.solid);
  return result;
}

}  // namespace

Offspring advance(const Solid& solid, const std::vector<bool>& moves, double distance,
                  const ProgressCallback& progress) {
  double tolerance = solid.tolerance().linear;
  for (const Vertex vertex : vertices(solid)) tolerance = std::max(tolerance, solid.tolerance(vertex));
  std::optional<Error> first_failure;
  for (const double factor : tolerance_factors) {
    if (factor > 1 && factor * tolerance > widest_relative_tolerance * std::abs(distance)) break;
    try {
      return attempt(solid, {distance, moves, factor * tolerance}, progress);
    } catch (const Error& error) {
      if (error.code() == ErrorCode::cancelled) throw;
      if (!first_failure) first_failure = error;
      if (error.code() == ErrorCode::limit) break;
    }
  }
  // Only the layer's own errors name faces of the caller's solid.
  const bool own = first_failure->code() == ErrorCode::unsupported;
  throw Error(ErrorCode::unsupported, message(own ? "" : "in the offset, ", first_failure->what()),
              first_failure->point(), own ? first_failure->entities() : std::vector<EntityId>());
}

}  // namespace brep::detail::offsets
