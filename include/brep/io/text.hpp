#pragma once

#include <brep/io/file_path.hpp>
#include <brep/profile/profile.hpp>
#include <memory>
#include <string_view>

// Text as profiles. These are in brep::drawings.
namespace brep {

namespace detail {
class FontFace;
}

/// A TrueType or OpenType font. Copies share it, and may be used from many threads.
class Font {
 public:
  /// `index` picks a font of a collection. Throws Error{io}, Error{limit} above 256 MiB, and Error{bad_file} unless
  /// the file holds such a font with outlines.
  explicit Font(const FilePath& path, unsigned index = 0);

  // Copies stand in for moves, so that there is always a font.
  Font(const Font&) = default;
  Font& operator=(const Font&) = default;

  unsigned glyph_count() const;

 private:
  friend class detail::FontFace;
  std::shared_ptr<const detail::FontFace> face_;
};

/// Where x = 0 is on each line.
enum class Alignment : unsigned char { left, centre, right };

struct TextOptions {
  /// The size of the em.
  double size = 10;
  Alignment alignment = Alignment::left;
  /// The distance between baselines, as a multiple of the font's own.
  double line_spacing = 1;
};

/// The outlines of a UTF-8 string, shaped with kerning, ligatures and accents, and with right-to-left words in their
/// order. The first baseline is y = 0, and "\n" starts a line below. Glyphs that overlap are united. Blanks alone give
/// an empty profile. Throws Error{invalid_argument} naming a character that the font lacks, or a byte that is not
/// UTF-8.
Profile text(std::string_view characters, const Font& font, const TextOptions& options = {});

/// One glyph by its index in the font, for those that no character reaches. Throws Error{out_of_range}.
Profile glyph(const Font& font, unsigned index, double size = 10);

}  // namespace brep
