#pragma once

#include <brep/core/progress.hpp>
#include <brep/topology/solid.hpp>
#include <optional>
#include <string>
#include <vector>

namespace brep {

/// Each level includes those before it.
enum class Validity : unsigned char {
  /// The links are sound, and shells and genus, counted afresh, satisfy the Euler-Poincare formula.
  topological,
  /// Vertices lie on their edges and edges on their faces, each face is one region, and faces point out of the
  /// material.
  geometric,
  /// No face crosses or overlaps another, or itself. Faces may touch along a line or at a point.
  intersection_free,
};

std::string_view to_string(Validity level);

/// Something that is wrong with a solid. Later releases may add members.
struct Problem {
  /// `unsupported` where the validator could not decide, which never counts as valid.
  ErrorCode code = ErrorCode::invalid_solid;
  std::string message;
  std::vector<EntityId> entities;
  std::optional<Vec3> point;
  Validity level = Validity::topological;  ///< The lowest level that it breaks.
};

/// Later releases may add members.
struct Validation {
  std::vector<Problem> problems;

  bool valid() const { return problems.empty(); }
};

struct ValidationOptions {
  Validity level = Validity::intersection_free;
  ProgressCallback progress{};
};

/// Every problem of the lowest level that has any, since each level relies on those before it. An empty solid is
/// valid. It always checks in full, and a solid that passes is not checked again as an operand until it changes. It
/// throws only Error{cancelled}.
Validation validate(const Solid& solid, Validity level = Validity::intersection_free);
Validation validate(const Solid& solid, const ValidationOptions& options);

/// Throws the first problem as an Error.
void require_valid(const Solid& solid, Validity level = Validity::intersection_free);

}  // namespace brep
