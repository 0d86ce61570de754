#pragma once

#include "model/offset/wireframe.hpp"

// A valid solid may still lack a whole shell or a small feature, or have another corner than the one that was chosen.
// These compare it with the layer at some points, and throw Error{unsupported} if the two differ.
namespace brep::detail::offsets {

/// The faces of whose fronts nothing is left.
std::vector<Face> lost_faces(const Layer& layer, const Offspring& result);

/// On both sides of where one of those would be.
void require_gone(const Layer& layer, Face face, const Solid& result);

/// For a result that was reached by way of another layer: no face has passed more than this one says, unless it has
/// taken the place of a face that vanished within the mitre limit.
void require_no_overrun(const Layer& layer, const Offspring& result);

/// That, and the same points beside each face and in each corner.
void require_same_points(const Layer& layer, const Offspring& result);

}  // namespace brep::detail::offsets
