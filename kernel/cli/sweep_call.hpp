#pragma once

#include <brep/io/drawing.hpp>
#include <brep/topology/solid.hpp>

#include "cli/command.hpp"

namespace brep::cli {

/// The arguments that `extrude` and `revolve` share: where the profile comes from, and where the solid goes.
class SweepCall {
 public:
  /// All arguments, with the subcommand's `own` after the input. They point into this object.
  std::vector<Argument> arguments(std::vector<Argument> own);

  /// Reads or sets the profile, prints its warnings, and fits and offsets it.
  Profile profile() const;

  /// Prints the report, and writes the files if the solid is valid.
  Status deliver(const Solid& solid) const;

 private:
  Profile from_drawing() const;
  Profile from_text() const;

  std::filesystem::path input_;
  DrawingOptions drawing_;
  std::string unit_;
  bool skip_open_ = false;
  std::string strokes_;
  std::string white_;
  std::string off_page_;
  bool skip_unsupported_ = false;
  std::string text_;
  std::filesystem::path font_;
  std::optional<double> size_;
  std::string alignment_ = "left";
  std::optional<double> width_;
  double offset_ = 0;
  std::string join_ = "round";
  std::vector<std::filesystem::path> outputs_;
  std::optional<double> chord_;
  bool json_ = false;
};

}  // namespace brep::cli
