#pragma once

#include <brep/topology/solid.hpp>
#include <set>

#include "core/message.hpp"

namespace brep::detail::edits {

/// The faces that an edit was given. That there are none most likely means a filter that missed.
inline std::set<Face> checked_faces(std::string_view operation, const Solid& solid, const std::vector<Face>& faces) {
  if (faces.empty()) fail(ErrorCode::precondition, operation, ": no face is given");
  for (const Face face : faces) solid.shell(face);
  return {faces.begin(), faces.end()};
}

}  // namespace brep::detail::edits
