#pragma once

#include <brep/core/progress.hpp>

#include "model/offset/wireframe.hpp"

namespace brep::detail::offsets {

/// The solid after the faces that `moves` marks have gone `distance` outward. It is new throughout, is valid, and may
/// be empty. Throws Error{unsupported} or Error{cancelled}.
Offspring advance(const Solid& solid, const std::vector<bool>& moves, double distance,
                  const ProgressCallback& progress);

/// Throws Error{unsupported} unless a result that was reached another way has, beside each face, the points that it
/// should.
void require_plain(const Solid& solid, const std::vector<bool>& moves, double distance, const Solid& result);

}  // namespace brep::detail::offsets
