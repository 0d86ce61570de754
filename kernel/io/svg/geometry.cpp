#include "io/svg/geometry.hpp"

#include <brep/core/error.hpp>

#include "io/drawing/words.hpp"
#include "io/svg/css_text.hpp"

namespace brep::detail {

std::string_view SvgGeometry::attribute(SvgProperty property) const {
  return without_blanks(element_.attribute(svg_name(property)).value());
}

std::string_view SvgGeometry::css_length(SvgProperty property, const SvgScales& scales) {
  if (style_[property].empty()) return {};
  if (style_.is(property, "auto")) return "auto";
  try {
    scales.length(style_[property], 1);
    return style_[property];
  } catch (const Error&) {
    passed_over_css_ = true;
    return {};
  }
}

std::optional<double> SvgGeometry::length(SvgProperty property, int axis, const SvgScales& scales) {
  const std::string_view css = css_length(property, scales);
  if (css.empty()) return scales.length(element_, svg_name(property), axis);
  return css == "auto" ? std::nullopt : std::optional(scales.length(css, scales.viewport[axis]));
}

Vec2 SvgGeometry::point(SvgProperty x, SvgProperty y, const SvgScales& scales) {
  return {length(x, 0, scales).value_or(0), length(y, 1, scales).value_or(0)};
}

SvgGeometry::PageSize SvgGeometry::page_size(const SvgScales& scales) {
  constexpr std::array sides{SvgProperty::width, SvgProperty::height};
  const auto is_fixed = [](std::string_view text) {
    return !text.empty() && text != "auto" && text.find('%') == std::string_view::npos;
  };
  const std::array css{css_length(sides[0], scales), css_length(sides[1], scales)};
  // A style that only fits the drawing to a window leaves it the size that its attributes give.
  const bool is_sized_by_css = std::ranges::any_of(css, is_fixed);
  PageSize size;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const std::string_view text = is_sized_by_css && !css[i].empty() ? css[i] : attribute(sides[i]);
    if (is_fixed(text)) size[i] = scales.length(text, 0);
  }
  return size;
}

std::string SvgGeometry::path_data() {
  if (style_.is(SvgProperty::d, "none")) return {};
  std::string_view css = style_[SvgProperty::d];
  if (ascii_lower(take_until(css, "(")) == "path" && css.ends_with(')')) {
    css = without_blanks(css.substr(0, css.size() - 1));
    if (unquoted(css) != css) {
      std::string data(unquoted(css));
      // In a string, a backslash takes away the line end after it.
      std::size_t kept = 0;
      for (std::size_t at = 0; at < data.size(); ++at) {
        if (data[at] == '\\' && data[at + 1] == '\n') {
          ++at;
        } else {
          data[kept++] = data[at];
        }
      }
      data.resize(kept);
      return data;
    }
  }
  passed_over_css_ |= !style_[SvgProperty::d].empty();
  const std::string_view data = element_.attribute("d").value();
  return std::string(data == "none" ? "" : data);
}

}  // namespace brep::detail
