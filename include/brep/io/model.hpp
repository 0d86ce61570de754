#pragma once

#include <brep/core/frame.hpp>
#include <brep/topology/solid.hpp>
#include <optional>
#include <string>
#include <vector>

namespace brep {

/// In sRGB, each from 0 to 1.
struct Colour {
  double red = 0;
  double green = 0;
  double blue = 0;

  friend bool operator==(const Colour&, const Colour&) = default;
};

/// One part of a file. Later releases may add members.
struct NamedSolid {
  std::string name;
  Solid solid;
  /// Where the solid's own coordinates lie in the file's.
  Frame placement;
  std::optional<Colour> colour;
};

/// What a file holds. Later releases may add members.
struct Model {
  /// Each placed instance of each body, in the order of the file.
  std::vector<NamedSolid> parts;
  /// What was repaired or skipped.
  std::vector<std::string> warnings;
};

/// All parts of a model in their places as one solid, without a union. So where parts overlap or lie face to face, as
/// in an assembly, it is not valid and no operand for a Boolean. Throws as transformed() does.
Solid combined(Model model);

}  // namespace brep
