#pragma once

#include "model/boolean/overlay.hpp"

namespace brep::detail::boolean {

/// Sorts links that leave a node within one sheet counter-clockwise, as seen from outside: by tangent, and where
/// tangents agree, by how they part. `sides` are those of them that have the face on their left.
void sort_around_node(const Overlay& overlay, const Sheet& sheet, Index node, std::span<const LinkUse> sides,
                      std::span<LinkUse> leaving);

/// A face's side of a link.
struct Wing {
  Index link = no_index;
  Index sheet = no_index;
  Sense direction = Sense::forward;  ///< In which it runs along the link in the result.
  Sense facing = Sense::forward;     ///< Reversed if the result turns the face over.
  Index number = 0;                  ///< Among all wings.
};

/// Sorts the faces at a link by their angle about it, and where they are tangent, by how they bend.
void sort_around_link(const Overlay& overlay, const Link& link, std::span<Wing> wings);

}  // namespace brep::detail::boolean
