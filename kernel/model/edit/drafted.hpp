#pragma once

#include <brep/topology/solid.hpp>

namespace brep::detail::edits {

/// The surface that meets the neutral plane where a face's does, and leans by `angle` into the material along its z.
/// A free-form one goes on by `margin`. Throws Error{precondition} for a face that has none.
FaceGeometry drafted(const Solid& solid, Face face, const Frame& neutral, Angle angle, double margin);

}  // namespace brep::detail::edits
