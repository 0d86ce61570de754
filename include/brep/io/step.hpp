#pragma once

#include <brep/core/progress.hpp>
#include <brep/io/file_path.hpp>
#include <brep/io/named_solid.hpp>
#include <vector>

// STEP (ISO 10303-21, AP214) with exact geometry in millimetres. The same solids always give the same bytes.
namespace brep {

struct StepOptions {
  /// Of the product, or of the assembly. By default the file's name without its extension, or "part".
  std::string name{};
  ProgressCallback progress{};
};

/// Writes a valid solid as one product, with a body for each of its pieces. A face's tag becomes its name. A face that
/// wraps around its surface gets a seam in the file, as most readers need. The file appears whole or not at all.
/// Throws Error{io}, and Error{invalid_solid} or Error{degenerate} for a face that bounds no region.
void write_step(const Solid& solid, const FilePath& path, const StepOptions& options = {});

/// Writes an assembly, or a single product if there is one part and it is not moved. Also throws
/// Error{invalid_argument} for a colour outside its range.
void write_step(const std::vector<NamedSolid>& parts, const FilePath& path, const StepOptions& options = {});

/// The text that those write.
std::string to_step(const Solid& solid, const StepOptions& options = {});
std::string to_step(const std::vector<NamedSolid>& parts, const StepOptions& options = {});

}  // namespace brep
