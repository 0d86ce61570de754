#include <bit>
#include <brep/io/text.hpp>

#include "core/arguments.hpp"
#include "io/drawing/artwork.hpp"
#include "io/file/text.hpp"
#include "io/text/font_face.hpp"
#include "io/text/runs.hpp"
#include "profile/overlay.hpp"
#include "profile/regions.hpp"

namespace brep {
using namespace detail;

namespace {

struct PlacedGlyph {
  unsigned index;
  Vec2 position;
};

std::vector<std::vector<std::uint32_t>> decoded_lines(std::string_view text) {
  std::vector<std::vector<std::uint32_t>> lines(1);
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t first = at;
    const auto lead = static_cast<unsigned char>(text[at++]);
    const int ones = std::countl_one(lead);
    std::uint32_t character = lead & (0x7FU >> ones);
    for (int i = 1; i < ones && at < text.size(); ++i)
      character = character << 6 | (static_cast<unsigned char>(text[at++]) & 0x3FU);
    std::string again;
    if (character <= 0x10FFFF) append_utf8(again, character);
    if (again != text.substr(first, at - first))
      fail(ErrorCode::invalid_argument, "text: byte ", first + 1, " is not UTF-8");
    if (character == '\n' || (character == '\r' && !text.substr(at).starts_with('\n'))) {
      lines.emplace_back();
    } else if (character != '\r') {
      lines.back().push_back(character == '\t' ? ' ' : character);
    }
  }
  return lines;
}

[[noreturn]] void refuse_character(const FontFace& face, std::uint32_t character) {
  std::string shown;
  append_utf8(shown, character);
  std::string code;
  for (std::uint32_t rest = character; rest > 0 || code.size() < 4; rest /= 16)
    code.insert(code.begin(), "0123456789ABCDEF"[rest % 16]);
  fail(ErrorCode::invalid_argument, "text: ", face.name(), " has no glyph for \"", shown, "\" (U+", code, ')');
}

// Adds the glyphs of one line, starting at the origin, and gives its width.
double shape_line(const FontFace& face, std::span<const std::uint32_t> line, std::vector<PlacedGlyph>& glyphs) {
  const std::unique_ptr<hb_buffer_t, void (*)(hb_buffer_t*)> buffer(hb_buffer_create(), hb_buffer_destroy);
  double pen = 0;
  for (const TextRun& run : visual_runs(line)) {
    hb_buffer_clear_contents(buffer.get());
    hb_buffer_add_codepoints(buffer.get(), line.data(), static_cast<int>(line.size()), static_cast<unsigned>(run.first),
                             static_cast<int>(run.count));
    hb_buffer_set_direction(buffer.get(), run.level % 2 == 1 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer.get(), run.script);
    hb_buffer_set_cluster_level(buffer.get(), HB_BUFFER_CLUSTER_LEVEL_CHARACTERS);
    hb_shape(face.shaper(), buffer.get(), nullptr, 0);
    if (!hb_buffer_allocation_successful(buffer.get())) throw std::bad_alloc();
    const hb_glyph_info_t* shaped = hb_buffer_get_glyph_infos(buffer.get(), nullptr);
    const hb_glyph_position_t* positions = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
    for (unsigned i = 0; i < hb_buffer_get_length(buffer.get()); ++i) {
      if (shaped[i].codepoint == 0) refuse_character(face, line[shaped[i].cluster]);
      glyphs.push_back({shaped[i].codepoint, {pen + positions[i].x_offset, positions[i].y_offset}});
      pen += positions[i].x_advance;
    }
  }
  return pen;
}

Profile filled_glyphs(const FontFace& face, std::span<const PlacedGlyph> glyphs, double size) {
  std::vector<FilledShape> shapes;
  for (const PlacedGlyph& glyph : glyphs) {
    const Transform2 map(Eigen::Scaling(size / face.em()) * Eigen::Translation2d(glyph.position));
    shapes.push_back({face.outline(glyph.index), FillRule::non_zero});
    for (Path& path : shapes.back().paths) path = transformed(path, map);
  }
  return ProfileAccess::make(united(shapes, reach_for({})), {}, {});
}

}  // namespace

Font::Font(const FilePath& path, unsigned index) : face_(std::make_shared<const FontFace>(path, index)) {}

unsigned Font::glyph_count() const { return face_->glyph_count(); }

Profile text(std::string_view characters, const Font& font, const TextOptions& options) {
  require_positive("text", "the size", options.size);
  require_positive("text", "the line spacing", options.line_spacing);
  const FontFace& face = FontFace::of(font);
  const double share = options.alignment == Alignment::left ? 0 : (options.alignment == Alignment::centre ? 0.5 : 1);
  std::vector<PlacedGlyph> glyphs;
  double baseline = 0;
  for (const std::vector<std::uint32_t>& line : decoded_lines(characters)) {
    const std::size_t first = glyphs.size();
    const double width = shape_line(face, line, glyphs);
    for (PlacedGlyph& glyph : std::span(glyphs).subspan(first)) glyph.position += Vec2(-share * width, baseline);
    baseline -= options.line_spacing * face.line_height();
  }
  return filled_glyphs(face, glyphs, options.size);
}

Profile glyph(const Font& font, unsigned index, double size) {
  require_positive("glyph", "the size", size);
  if (index >= font.glyph_count()) {
    fail(ErrorCode::out_of_range, "glyph: the font has ", font.glyph_count(), " glyphs, so none has the index ", index);
  }
  return filled_glyphs(FontFace::of(font), std::array{PlacedGlyph{index, {0, 0}}}, size);
}

}  // namespace brep
