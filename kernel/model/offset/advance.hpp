#pragma once

#include <brep/core/progress.hpp>

#include "model/offset/wireframe.hpp"

namespace brep::detail::offsets {

/// The solid after its faces have moved. It is new throughout, is valid, and may be empty. Throws Error{unsupported} or
/// Error{cancelled}.
Offspring advance(const Solid& solid, const Movement& movement, const ProgressCallback& progress);

}  // namespace brep::detail::offsets
