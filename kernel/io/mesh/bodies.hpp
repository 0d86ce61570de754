#pragma once

#include <brep/mesh/convert.hpp>

namespace brep::detail {

/// Replaces the bodies of a mesh's solid by their union, if any overlap or lie face to face, and adds a warning. Points
/// may be off by `noise`. Where a body crosses itself there is no union: the solid then stays, and the warning says so.
void unite_bodies(RepairedSolid& repaired, double noise, const ProgressCallback& progress);

}  // namespace brep::detail
