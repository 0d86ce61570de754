#pragma once

#include <brep/core/progress.hpp>
#include <brep/io/file_path.hpp>
#include <brep/io/named_solid.hpp>
#include <vector>

// Solids from STEP (ISO 10303-21; AP203, AP214 and AP242), in millimetres.
namespace brep {

struct StepReadOptions {
  /// The widest gap between an edge and its faces or vertices that is taken as their tolerance, in millimetres. By
  /// default, a hundredth of the diagonal of each body.
  std::optional<double> most_tolerance{};
  ProgressCallback progress{};
};

/// What a STEP file holds. Later releases may add members.
struct StepModel {
  /// Each placed instance of each body, in the order of the file.
  std::vector<NamedSolid> parts;
  /// What was skipped or repaired.
  std::vector<std::string> warnings;
  /// Of any edge or vertex.
  double largest_tolerance = 0;
};

/// Reads the solids of a part or an assembly. Seams are dropped, and each gap becomes the tolerance of its edge or
/// vertex. Faces are named Role::imported with their entity's number and name. The solids are closed, but they are as
/// the file has them: validate() tells whether they are sound.
///
/// Throws Error{io}; Error{bad_file} or Error{not_manifold} with the entity's number and line; Error{limit}; and
/// Error{unsupported} for a kind of geometry that is not read.
StepModel read_step(const FilePath& path, const StepReadOptions& options = {});

/// The same from a file's content.
StepModel from_step(std::string text, const StepReadOptions& options = {});

}  // namespace brep
