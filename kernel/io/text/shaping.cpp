#include "io/text/shaping.hpp"

#include "io/text/runs.hpp"

namespace brep::detail {

std::vector<ShapedGlyph> shaped_line(const FontFace& face, std::u32string_view line, const ShapingOptions& options) {
  std::vector<hb_feature_t> features;
  const auto turn_off = [&](hb_tag_t tag) {
    features.push_back({tag, 0, HB_FEATURE_GLOBAL_START, HB_FEATURE_GLOBAL_END});
  };
  if (!options.has_kerning) turn_off(HB_TAG('k', 'e', 'r', 'n'));
  if (!options.has_ligatures)
    std::ranges::for_each(std::array{HB_TAG('l', 'i', 'g', 'a'), HB_TAG('c', 'l', 'i', 'g')}, turn_off);
  const std::vector<std::uint32_t> codes(line.begin(), line.end());
  const std::unique_ptr<hb_buffer_t, void (*)(hb_buffer_t*)> buffer(hb_buffer_create(), hb_buffer_destroy);
  std::vector<ShapedGlyph> glyphs;
  for (const TextRun& run : visual_runs(codes)) {
    hb_buffer_clear_contents(buffer.get());
    hb_buffer_add_codepoints(buffer.get(), codes.data(), static_cast<int>(codes.size()),
                             static_cast<unsigned>(run.first), static_cast<int>(run.count));
    hb_buffer_set_direction(buffer.get(), run.level % 2 == 1 ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer.get(), run.script);
    hb_buffer_set_cluster_level(buffer.get(), HB_BUFFER_CLUSTER_LEVEL_CHARACTERS);
    hb_shape(face.shaper(), buffer.get(), features.data(), static_cast<unsigned>(features.size()));
    if (!hb_buffer_allocation_successful(buffer.get())) throw std::bad_alloc();
    const hb_glyph_info_t* shaped = hb_buffer_get_glyph_infos(buffer.get(), nullptr);
    const hb_glyph_position_t* positions = hb_buffer_get_glyph_positions(buffer.get(), nullptr);
    for (unsigned i = 0; i < hb_buffer_get_length(buffer.get()); ++i) {
      const hb_glyph_position_t& at = positions[i];
      glyphs.push_back({shaped[i].codepoint, shaped[i].cluster, {at.x_offset, at.y_offset}, 1.0 * at.x_advance});
    }
  }
  return glyphs;
}

}  // namespace brep::detail
