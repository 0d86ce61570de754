#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb.h>

#include <brep/io/text.hpp>
#include <filesystem>
#include <functional>
#include <mutex>

namespace brep::detail {

/// One font as FreeType and HarfBuzz see it. Lengths are in the font's units.
class FontFace {
 public:
  FontFace(const std::filesystem::path& path, unsigned index);

  static const FontFace& of(const Font& font) { return *font.face_; }

  const std::string& name() const { return name_; }
  unsigned glyph_count() const { return static_cast<unsigned>(face_->num_glyphs); }
  double em() const { return face_->units_per_EM; }
  double line_height() const { return face_->height; }
  hb_font_t* shaper() const { return shaper_.get(); }

  /// The unhinted contours, to be filled non-zero. Throws Error{bad_file} if the glyph is damaged.
  std::vector<Path> outline(unsigned glyph) const;

  /// Calls `cover(x, y, share)` for each pixel that the glyph covers, with `size` pixels to the em, its origin at
  /// `origin`, and y down. Throws likewise.
  void rasterise(unsigned glyph, double size, const Vec2& origin,
                 const std::function<void(int, int, float)>& cover) const;

 private:
  template <auto Release>
  struct Releaser {
    void operator()(auto* object) const { Release(object); }
  };

  std::string name_;
  std::string bytes_;
  std::unique_ptr<FT_LibraryRec_, Releaser<FT_Done_FreeType>> library_;
  std::unique_ptr<FT_FaceRec_, Releaser<FT_Done_Face>> face_;
  std::unique_ptr<hb_font_t, Releaser<hb_font_destroy>> shaper_;
  mutable std::mutex glyph_slot_;  // A face loads each glyph into the same place.
};

}  // namespace brep::detail
