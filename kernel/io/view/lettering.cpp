#include "io/view/lettering.hpp"

#include <algorithm>

#include "core/message.hpp"
#include "io/file/text.hpp"
#include "io/text/installed_fonts.hpp"
#include "io/text/runs.hpp"
#include "io/text/shaping.hpp"

namespace brep::detail::picture {
namespace {

constexpr const char* label_family = "sans-serif";

// A part of a line is shaped on its own, and one of these keeps the direction that it has in the whole.
constexpr char32_t left_to_right_override = 0x202D;
constexpr char32_t right_to_left_override = 0x202E;

}  // namespace

const FontFace* Lettering::face_for(char32_t character) {
  const auto open = [&](const InstalledFont& font) {
    return faces_.emplace_back(std::make_shared<const FontFace>(font.path, font.index)).get();
  };
  if (faces_.empty()) {
    const std::optional<InstalledFont> font = find_font(label_family);
    if (!font) fail(ErrorCode::io, "view: labels need a font, and Fontconfig finds none installed");
    open(*font);
  }
  for (const std::shared_ptr<const FontFace>& face : faces_) {
    if (hb_codepoint_t glyph = 0; hb_font_get_nominal_glyph(face->shaper(), character, &glyph) != 0) return face.get();
  }
  const auto [entry, is_new] = fallbacks_.try_emplace(character, faces_[0].get());
  if (const auto font = is_new ? find_font_with(character, label_family) : std::nullopt) entry->second = open(*font);
  return entry->second;
}

Lettering::Line Lettering::set(std::string_view text) {
  std::u32string characters = to_utf32(text);
  std::ranges::replace_if(characters, [](char32_t character) { return character < ' '; }, U' ');
  Line line;
  for (const TextRun& run : visual_runs(std::vector<std::uint32_t>(characters.begin(), characters.end()))) {
    const bool is_reversed = run.level % 2 == 1;
    std::vector<std::pair<const FontFace*, std::u32string>> parts;
    for (const char32_t character : characters.substr(run.first, run.count)) {
      const FontFace* face = face_for(character);
      if (parts.empty() || parts.back().first != face)
        parts.emplace_back(face, std::u32string(1, is_reversed ? right_to_left_override : left_to_right_override));
      parts.back().second += character;
    }
    if (is_reversed) std::ranges::reverse(parts);
    for (const auto& [face, part] : parts) {
      for (const ShapedGlyph& glyph : shaped_line(*face, part)) {
        line.glyphs.push_back({face, glyph.index, Vec2(line.width, 0) + glyph.offset / face->em()});
        line.width += glyph.advance / face->em();
      }
    }
  }
  return line;
}

}  // namespace brep::detail::picture
