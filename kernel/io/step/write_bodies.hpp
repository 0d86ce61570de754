#pragma once

#include <brep/core/progress.hpp>
#include <brep/topology/solid.hpp>
#include <vector>

#include "io/step/step_text.hpp"

namespace brep::detail {

/// Writes each piece of the solid, with its cavities, as one body.
std::vector<StepId> write_bodies(StepText& step, const Solid& solid, std::string_view name,
                                 const ProgressCallback& progress);

}  // namespace brep::detail
