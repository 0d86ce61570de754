#pragma once

#include <brep/core/progress.hpp>
#include <brep/topology/solid.hpp>
#include <vector>

// Moving all faces of a valid solid along their normals, with corners that stay sharp. Faces may vanish, split or meet
// others that were far from them. Each new face is named Role::offset, with the face that it came from as its parent.
//
// Each throws Error{invalid_argument} for a size that is under 200 tolerances, Error{invalid_solid} for a solid that is
// not valid, and Error{unsupported}, with the point, where it cannot compute the answer.
namespace brep {

/// Where the walls of a shell lie, against the faces of the solid.
enum class WallSide : unsigned char { inside, outside };

struct ShellOptions {
  WallSide side = WallSide::inside;
  ProgressCallback progress{};
};

/// Walls of `thickness` on all faces but the `open` ones; with none open, the cavity is sealed. What is thinner than
/// two walls stays solid. The faces that get walls keep their handles.
///
/// Throws Error{does_not_fit} if the walls leave no cavity or close off an open face, with the faces, the point
/// and the largest thickness that fits; Error{precondition} if all faces are open; and Error{invalid_argument} for an
/// empty solid.
Solid shell(const Solid& solid, const std::vector<Face>& open, double thickness, const ShellOptions& options = {});

struct SolidOffsetOptions {
  ProgressCallback progress{};
};

/// The solid grown by `distance`, or shrunk if that is negative. Pieces may merge, split or vanish, so it may be empty.
/// It has handles of its own.
Solid offset(const Solid& solid, double distance, const SolidOffsetOptions& options = {});

}  // namespace brep
