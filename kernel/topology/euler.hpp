#pragma once

#include <brep/topology/euler.hpp>

#include "core/message.hpp"
#include "topology/editor.hpp"

// What the Euler operators share. Corners are indices here, as Store describes them.
namespace brep::detail {

template <class Part>
void blame(std::vector<EntityId>& entities, const Part& part) {
  if constexpr (std::is_convertible_v<Part, EntityId>) entities.push_back(part);
}

/// Throws Error{precondition} at the corner's vertex, blaming the handles among the parts of the message.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void refuse_operator(EulerOperator which, const Store& store, Index corner,
                                                            const Parts&... parts) {
  std::vector<EntityId> entities;
  (blame(entities, parts), ...);
  throw Error(ErrorCode::precondition, message(which, ": ", parts...), store.point(store.vertex_at(corner)),
              std::move(entities));
}

/// Checks the geometry of a new edge. The common straight one costs no call.
inline void require_fitting(EulerOperator which, const EdgeGeometry& geometry) {
  if (geometry != EdgeGeometry{}) require_fitting(to_string(which), geometry);
}

/// Throws unless `rings` are different loops of the face of `loop`, and none is `loop` itself.
void require_other_loops(EulerOperator which, const Solid& solid, Index loop, const std::vector<Loop>& rings);

/// Links in a new edge so that it leaves the corner `from` and arrives at the corner `to`, which is another. The
/// half-edges' loops are left to the caller.
inline void splice_edge(Editor& editor, const Store& store, Index forward, Index from, Index to) {
  const Index backward = forward ^ 1U;
  for (const auto& [corner, leaving] : {std::pair(from, forward), std::pair(to, backward)}) {
    if (is_lone(corner)) {
      editor.link(leaving ^ 1U, leaving);
      editor.vertex(store.halves[leaving].origin).corner = leaving;
    } else {
      editor.link(store.halves[corner].prev, leaving);
      editor.link(leaving ^ 1U, corner);
    }
  }
}

}  // namespace brep::detail
