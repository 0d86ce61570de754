#pragma once

#include <brep/io/files.hpp>

#include "cli/command.hpp"

namespace brep::cli {

/// The file that a subcommand reads, with the options that go with it.
class Input {
 public:
  /// The file, then `own`, then the options for reading.
  std::vector<Argument> arguments(std::vector<Argument> own);

  const std::filesystem::path& path() const { return path_; }
  bool is_mesh() const;
  bool caps_openings() const { return cap_; }
  bool has_repair_options() const { return weld_ || merge_; }

  /// These print the reader's warnings.
  Solid solid() const;
  Model model() const;
  Solid solid_of(const IndexedMesh& mesh) const;

  /// Whether an error from reading says that the file holds a surface which bounds no solid.
  bool is_bare_surface(const Error& error) const;

  /// A mesh as the file has it, or the facets of a set of patches. It may be open.
  IndexedMesh surface(std::optional<double> chord = {}) const;

 private:
  ReadOptions options() const;

  std::filesystem::path path_;
  std::optional<double> weld_;
  std::optional<double> max_tolerance_;
  bool merge_ = false;
  bool keep_invisible_ = false;
  bool cap_ = false;
};

/// The union of a file's parts. Prints the reader's warnings, and throws unless each part is valid.
Solid material_of(const std::filesystem::path& path);

/// Throws WrongCall unless the value, if there is one, is positive.
void require_positive_option(std::string_view option, std::optional<double> value);

/// Throws WrongCall unless a solid can be written to a file with this extension.
void require_solid_output(const std::filesystem::path& path);

/// The three numbers of such as "1,-2,1", if that is the whole text.
std::optional<Vec3> parse_triple(std::string_view text);

}  // namespace brep::cli
