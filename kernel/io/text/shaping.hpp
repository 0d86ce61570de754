#pragma once

#include <string_view>

#include "io/text/font_face.hpp"

namespace brep::detail {

/// Lengths are in the font's units.
struct ShapedGlyph {
  unsigned index = 0;         ///< 0 where the font lacks the character.
  std::size_t character = 0;  ///< The first that it stands for.
  Vec2 offset{0, 0};
  double advance = 0;
};

struct ShapingOptions {
  bool has_ligatures = true;
  bool has_kerning = true;
};

/// The glyphs of one line, from left to right.
std::vector<ShapedGlyph> shaped_line(const FontFace& face, std::u32string_view line,
                                     const ShapingOptions& options = {});

}  // namespace brep::detail
