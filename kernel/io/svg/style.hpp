#pragma once

#include <memory>
#include <unordered_set>

#include "io/svg/style_sheet.hpp"

namespace brep::detail {

/// The properties that bear on an SVG's shape. Those before `display` are inherited. Those from `translate` on hold
/// only what CSS gives, and not the attribute of the same name.
enum class SvgProperty : unsigned char {
  color,
  fill,
  fill_opacity,
  fill_rule,
  clip_rule,
  stroke,
  stroke_opacity,
  stroke_width,
  stroke_linecap,
  stroke_linejoin,
  stroke_miterlimit,
  stroke_dasharray,
  stroke_dashoffset,
  paint_order,
  visibility,
  marker_start,
  marker_mid,
  marker_end,
  font_family,
  font_weight,
  font_style,
  font_stretch,
  font_variant,
  font_kerning,
  text_anchor,
  text_decoration,
  text_transform,
  letter_spacing,
  word_spacing,
  white_space,
  writing_mode,
  direction,
  dominant_baseline,
  display,
  font_size,
  alignment_baseline,
  baseline_shift,
  opacity,
  mix_blend_mode,
  clip_path,
  mask,
  mask_type,
  filter,
  overflow,
  vector_effect,
  stop_color,
  stop_opacity,
  transform,
  transform_origin,
  transform_box,
  translate,
  rotate,
  scale,
  x,
  y,
  width,
  height,
  cx,
  cy,
  r,
  rx,
  ry,
  d,
};

/// As CSS and attributes spell it.
const char* svg_name(SvgProperty property);

/// The custom properties that one element sets, as they are written.
struct CssVariables {
  std::unordered_map<std::string_view, std::string_view> own;
  std::shared_ptr<const CssVariables> inherited;
};

/// The value of each property of one element, with var() replaced; empty where it has its initial one.
struct SvgStyle {
  std::array<std::string_view, static_cast<std::size_t>(SvgProperty::d) + 1> values;
  std::shared_ptr<const CssVariables> variables;

  std::string_view operator[](SvgProperty property) const { return values[static_cast<std::size_t>(property)]; }
  std::string_view& operator[](SvgProperty property) { return values[static_cast<std::size_t>(property)]; }
  /// Whether the property is given and not "none".
  bool has(SvgProperty property) const;
  /// Whether the property is `keyword`, in any case.
  bool is(SvgProperty property, std::string_view keyword) const;

  bool is_visible() const { return !is(SvgProperty::visibility, "hidden") && !is(SvgProperty::visibility, "collapse"); }
  /// For an element that makes a viewport.
  bool hides_overflow() const { return !is(SvgProperty::overflow, "visible") && !is(SvgProperty::overflow, "auto"); }
};

/// The cascade of a document's presentation attributes, style sheets and style attributes.
class SvgStyles {
 public:
  /// Both must outlive it, and it must outlive the styles that it gives.
  SvgStyles(const SvgDocument& document, DrawingNotes& notes);

  /// Throws Error{limit} once the calls have had to read far more than the file holds, as when many rules each apply to
  /// many elements, or a long value is used again and again.
  SvgStyle style_of(pugi::xml_node element, const SvgStyle& parent);

 private:
  /// From the weakest.
  std::vector<CssDeclaration> declarations_for(pugi::xml_node element);
  /// Adds `value` to `result` with each var() replaced. False if one is not defined and has no fallback.
  bool substitute(std::string_view value, const CssVariables* variables, int depth, std::string& result);
  void spend(std::size_t characters);

  const SvgDocument& document_;
  DrawingNotes& notes_;
  SvgStyleSheet sheet_;
  std::unordered_set<std::string> substituted_;
  pugi::xml_node element_;  // The one that is being styled.
  std::size_t allowance_;   // The characters that may still be read.
};

}  // namespace brep::detail
