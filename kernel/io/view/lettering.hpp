#pragma once

#include <brep/io/text.hpp>
#include <map>
#include <memory>

namespace brep::detail::picture {

/// Sets labels in the system's sans-serif font, and each character that it lacks in a font that has it. One that no
/// font has becomes a box. Fonts are opened at the first use, which throws Error{io} if none is installed.
class Lettering {
 public:
  /// In ems, with y up from the start of the baseline.
  struct Glyph {
    const FontFace* face;
    unsigned index;
    Vec2 position;
  };

  struct Line {
    std::vector<Glyph> glyphs;
    double width = 0;
  };

  Line set(std::string_view text);

 private:
  const FontFace* face_for(char32_t character);

  std::vector<std::shared_ptr<const FontFace>> faces_;
  std::map<char32_t, const FontFace*> fallbacks_;
};

}  // namespace brep::detail::picture
