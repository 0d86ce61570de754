#include <brep/model/boolean.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/shell.hpp>
#include <brep/model/transform.hpp>
#include <brep/query/locate.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/measure.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/message.hpp"
#include "model/offset/advance.hpp"
#include "model/offset/refusal.hpp"
#include "topology/assemble.hpp"

// A shell is what lies between a solid and its offset, in which the open faces have stayed where they were.
namespace brep::detail::offsets {
namespace {

bool has_smooth_rim(const Solid& solid, Face face, const std::vector<bool>& closed) {
  return std::ranges::any_of(half_edges(solid, face), [&](HalfEdge half) {
    return closed[solid.face(solid.twin(half)).index()] && is_smooth_edge(solid, solid.edge(half));
  });
}

// A wall that is tangent to an open face never comes to that face. The open face moves with the walls then, and comes
// back alone.
Offspring far_side(const Solid& solid, const std::vector<Face>& open, double distance,
                   const ProgressCallback& progress) {
  std::vector<bool> closed(solid.index_bound<Face>(), true);
  for (const Face face : open) closed[face.index()] = false;
  std::vector<bool> moves = closed;
  for (bool grew = true; grew;) {
    grew = false;
    for (const Face face : open) {
      if (!moves[face.index()] && has_smooth_rim(solid, face, moves)) moves[face.index()] = grew = true;
    }
  }
  Offspring first = advance(solid, moves, distance, progress);
  if (moves == closed || first.solid.empty()) return first;
  std::vector<bool> returns(first.solid.index_bound<Face>(), false);
  for (const Face face : faces(first.solid)) {
    const Index source = first.sources[face.index()].index();
    returns[face.index()] = moves[source] && !closed[source];
  }
  Offspring second = advance(first.solid, returns, -distance, progress);
  for (const Face face : faces(second.solid)) {
    Face& source = second.sources[face.index()];
    const bool step = returns[source.index()];
    source = first.sources[source.index()];
    if (step)
      second.solid.set_name(face, Name(Role::offset, second.solid.name(face).number(), "", {solid.name(source)}));
  }
  return second;
}

// An open face that the far side does not come to.
Face missed_opening(const Offspring& far, const std::vector<Face>& open) {
  for (const Face face : open) {
    const auto comes_from_it = [&](Face other) { return far.sources[other.index()] == face; };
    if (std::ranges::none_of(faces(far.solid), comes_from_it)) return face;
  }
  return {};
}

Solid hollowed(Solid solid, const std::vector<Face>& open, double thickness, const ProgressCallback& progress) {
  Offspring cavity = far_side(solid, open, -thickness, progress);
  const Face missed = missed_opening(cavity, open);
  if (cavity.solid.empty() || missed) {
    const auto attempt = [&](double size) {
      Offspring tried = far_side(solid, open, -size, progress);
      return missed_opening(tried, open) ? Offspring() : tried;
    };
    refuse_thickness(solid, thickness, cavity.solid.empty() ? Face() : missed, attempt);
  }
  if (!open.empty()) return subtract(std::move(solid), cavity.solid, {progress});
  turn_inside_out(cavity.solid);
  append(solid, cavity.solid);
  return solid;
}

Solid coated(Solid solid, const std::vector<Face>& open, double thickness, const ProgressCallback& progress) {
  const Offspring outer = far_side(solid, open, thickness, progress);
  if (const Face missed = missed_opening(outer, open)) {
    const auto attempt = [&](double size) {
      Offspring tried = far_side(solid, open, size, progress);
      return missed_opening(tried, open) ? Offspring() : tried;
    };
    refuse_thickness(solid, thickness, missed, attempt);
  }
  // As the cavity of a block, the solid is the first operand, and its faces keep their handles.
  turn_inside_out(solid);
  if (open.empty()) {
    append(solid, outer.solid);
    return solid;
  }
  const Box3 block = grown(bounds(outer.solid), thickness);
  append(solid, translated(box(block.sizes()), block.min()));
  return intersect(std::move(solid), outer.solid, {progress});
}

}  // namespace
}  // namespace brep::detail::offsets

namespace brep {
using namespace detail::offsets;

Solid shell(Solid solid, const std::vector<Face>& open, double thickness, const ShellOptions& options) {
  detail::require_positive("shell", "the thickness", thickness);
  require_movable("shell", solid, thickness);
  std::vector<Face> distinct = open;
  for (const Face face : open) solid.shell(face);
  std::ranges::sort(distinct);
  distinct.erase(std::ranges::unique(distinct).begin(), distinct.end());
  if (std::ssize(distinct) == std::ranges::distance(faces(solid)))
    detail::fail(ErrorCode::precondition, "shell: every face is open, which leaves no wall");
  return blaming("shell", solid, [&] {
    return (options.side == WallSide::inside ? hollowed : coated)(solid, distinct, thickness, options.progress);
  });
}

Solid offset(const Solid& solid, double distance, const SolidOffsetOptions& options) {
  detail::require_finite("offset", "the distance", distance);
  if (distance == 0 || solid.empty()) return solid;
  require_movable("offset", solid, distance);
  return blaming("offset", solid, [&] {
    return advance(solid, std::vector<bool>(solid.index_bound<Face>(), true), distance, options.progress).solid;
  });
}

}  // namespace brep
