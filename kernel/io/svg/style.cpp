#include "io/svg/style.hpp"

#include "core/message.hpp"
#include "io/drawing/words.hpp"
#include "io/file/text.hpp"
#include "io/svg/colour.hpp"
#include "io/svg/css_text.hpp"

namespace brep::detail {
namespace {

// clang-format off
constexpr std::array property_names{
    "color", "fill", "fill-opacity", "fill-rule", "clip-rule", "stroke", "stroke-opacity", "stroke-width",
    "stroke-linecap", "stroke-linejoin", "stroke-miterlimit", "stroke-dasharray", "stroke-dashoffset", "paint-order",
    "visibility", "marker-start", "marker-mid", "marker-end", "font-family", "font-weight", "font-style",
    "font-stretch", "font-variant", "font-kerning", "text-anchor", "text-decoration", "text-transform",
    "letter-spacing", "word-spacing", "white-space", "writing-mode", "direction", "dominant-baseline", "display",
    "font-size", "alignment-baseline", "baseline-shift", "opacity", "mix-blend-mode", "clip-path", "mask",
    "mask-type", "filter", "overflow", "vector-effect", "stop-color", "stop-opacity", "transform", "transform-origin",
    "transform-box", "translate", "rotate", "scale", "x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"};
// clang-format on
static_assert(property_names.size() == static_cast<std::size_t>(SvgProperty::d) + 1);

// Styling may read the file a few times over, this much more, and a little for each element that is drawn.
constexpr std::size_t spare_readings = 4;
constexpr std::size_t spare_characters = std::size_t{32} << 20;
constexpr std::size_t characters_per_element = 4096;

// What a step counts as, however short its text.
constexpr std::size_t characters_per_step = 2;

// Variables that refer to each other deeper than this are taken to form a cycle.
constexpr int most_variable_depth = 32;

std::optional<SvgProperty> property_named(std::string_view name) {
  static const auto by_name = [] {
    std::unordered_map<std::string_view, SvgProperty> all{{"mask-image", SvgProperty::mask}};
    for (std::size_t i = 0; i < property_names.size(); ++i) all.emplace(property_names[i], static_cast<SvgProperty>(i));
    return all;
  }();
  const auto found = by_name.find(name);
  return found == by_name.end() ? std::nullopt : std::optional(found->second);
}

bool bears_on_shape(std::string_view name) {
  const std::string lower = ascii_lower(name);
  return lower.starts_with("--") || lower == "font" || lower == "marker" || property_named(lower);
}

bool starts_with_number(std::string_view value) { return take_number(value) || value.starts_with("calc("); }

// Renderers pass over a value such as "undefined", so that the one before it counts.
bool is_malformed(SvgProperty property, std::string_view value) {
  using enum SvgProperty;
  if (property == stroke_width || property == stroke_miterlimit || property == stroke_dashoffset ||
      property == fill_opacity || property == stroke_opacity) {
    return !starts_with_number(value);
  }
  if (property == stroke_dasharray) return !starts_with_number(value) && ascii_lower(value) != "none";
  if (property != fill && property != stroke && property != color && property != stop_color) return false;
  const std::string lower = ascii_lower(value);
  if (lower == "currentcolor") return property == color;
  if (lower == "none" || lower.starts_with("context-")) return property == color || property == stop_color;
  return !lower.ends_with(')') && !lower.starts_with("url(") && !css_colour(lower);
}

void set_property(SvgStyle& style, const SvgStyle& parent, SvgProperty property, std::string_view value) {
  if (value == "unset" || value == "revert") value = property < SvgProperty::display ? "inherit" : "initial";
  if (value == "inherit") {
    // The size of the font is inherited as a length, not as it is written.
    style[property] = property == SvgProperty::font_size ? "" : parent[property];
  } else if (value == "initial") {
    style[property] = property < SvgProperty::x ? "" : (property == SvgProperty::d ? "none" : "auto");
  } else if (!is_malformed(property, value)) {
    style[property] = value;
  }
}

// "font: italic bold 12px/1.2 Arial, sans-serif"
void set_font(SvgStyle& style, std::string_view value) {
  using enum SvgProperty;
  SvgStyle font = style;
  font[font_style] = font[font_weight] = font[font_stretch] = font[font_variant] = "";
  while (!(value = without_blanks(value)).empty()) {
    const std::string_view word = take_unenclosed(value, blank_characters);
    const std::string_view size = word.substr(0, word.find('/'));
    if (word == "italic" || word == "oblique") {
      font[font_style] = word;
    } else if (word.ends_with("condensed") || word.ends_with("expanded")) {
      font[font_stretch] = word;
    } else if (word == "small-caps") {
      font[font_variant] = word;
    } else if (word.starts_with("bold") || word == "lighter" || parse_number(word)) {
      font[font_weight] = word;
    } else if (starts_with_number(size) || size == "medium" || size.find("small") != std::string_view::npos ||
               size.find("large") != std::string_view::npos) {
      value = without_blanks(value);
      if (value.starts_with('/') || word.ends_with('/')) {
        value = without_blanks(value.substr(value.starts_with('/') ? 1 : 0));
        take_until(value, blank_characters);
      }
      font[font_size] = size;
      font[font_family] = without_blanks(value);
      style = std::move(font);
      return;
    }
  }
}

void set_declared(SvgStyle& style, const SvgStyle& parent, std::string_view name, std::string_view value) {
  using enum SvgProperty;
  if (name == "font") {
    set_font(style, value);
  } else if (name == "marker") {
    for (const SvgProperty one : {marker_start, marker_mid, marker_end}) set_property(style, parent, one, value);
  } else if (const std::optional<SvgProperty> property = property_named(name)) {
    set_property(style, parent, *property, value);
  }
}

}  // namespace

const char* svg_name(SvgProperty property) { return property_names[static_cast<std::size_t>(property)]; }

bool SvgStyle::has(SvgProperty property) const { return !(*this)[property].empty() && !is(property, "none"); }

bool SvgStyle::is(SvgProperty property, std::string_view keyword) const {
  return (*this)[property].size() == keyword.size() && ascii_lower((*this)[property]) == keyword;
}

SvgStyles::SvgStyles(const SvgDocument& document, DrawingNotes& notes)
    : document_(document),
      notes_(notes),
      sheet_(document, bears_on_shape, notes),
      allowance_(spare_characters + spare_readings * document.size()) {}

void SvgStyles::spend(std::size_t characters) {
  if (characters + characters_per_step > allowance_) {
    fail(ErrorCode::limit, document_.describe(element_),
         ": its styles and attributes are applied too often for the size of the file");
  }
  allowance_ -= characters + characters_per_step;
}

std::vector<CssDeclaration> SvgStyles::declarations_for(pugi::xml_node element) {
  std::vector<CssDeclaration> all;
  for (const pugi::xml_attribute attribute : element.attributes()) {
    const std::string_view name = attribute.name();
    // Outlines have a limit of their own, and a picture's data is not read.
    if (name == "d" || name == "points" || (name.ends_with("href") && document_.name_of(element) == "image")) {
      spend(0);
      continue;
    }
    spend(name.size() + std::string_view(attribute.value()).size());
    const std::optional<SvgProperty> property = property_named(name);
    const std::string_view value = without_blanks(attribute.value());
    if (property && property < SvgProperty::translate && !value.empty()) all.push_back({name, value});
    if (name == "xml:space") all.push_back({"white-space", value == "preserve" ? "pre" : "normal"});
  }
  for (const SvgStyleSheet::Rule* rule : sheet_.rules_for(element, [&](std::size_t count) { spend(count); })) {
    if (rule->selector.is_uncertain()) {
      notes_.cannot_apply(message("the style rule for ", quoted_start(rule->selector_text), " is not understood"),
                          [&] { return document_.describe(element); });
      continue;
    }
    for (const CssDeclaration& declaration : sheet_.declarations_of(*rule)) {
      spend(declaration.name.size() + declaration.value.size());
      all.push_back(declaration);
    }
  }
  std::ranges::copy(css_declarations(element.attribute("style").value()), std::back_inserter(all));
  if (std::ranges::any_of(all, &CssDeclaration::is_important))
    std::ranges::stable_partition(all, std::not_fn(&CssDeclaration::is_important));
  return all;
}

bool SvgStyles::substitute(std::string_view value, const CssVariables* variables, int depth, std::string& result) {
  if (depth > most_variable_depth) return false;
  spend(value.size());
  constexpr std::string_view opening = "var(";
  for (std::size_t at = 0; (at = value.find(opening)) != std::string_view::npos;) {
    result += value.substr(0, at);
    value.remove_prefix(at + opening.size());
    std::string_view fallback = take_unenclosed(value, ")");
    const bool has_fallback = fallback.find(',') != std::string_view::npos;
    const std::string_view name = without_blanks(take_until(fallback, ","));
    const CssVariables* owner = variables;
    for (; owner && !owner->own.contains(name); owner = owner->inherited.get()) spend(name.size());
    const std::size_t size_before = result.size();
    if (owner && substitute(owner->own.at(name), owner, depth + 1, result)) continue;
    result.resize(size_before);
    if (!has_fallback || !substitute(without_blanks(fallback), variables, depth + 1, result)) return false;
  }
  result += value;
  return true;
}

SvgStyle SvgStyles::style_of(pugi::xml_node element, const SvgStyle& parent) {
  element_ = element;
  allowance_ += characters_per_element;
  const std::vector<CssDeclaration> declarations = declarations_for(element);
  CssVariables variables{{}, parent.variables};
  for (const CssDeclaration& declaration : declarations) {
    if (declaration.name.starts_with("--")) variables.own[declaration.name] = declaration.value;
  }
  SvgStyle style{{}, variables.own.empty() ? parent.variables : std::make_shared<CssVariables>(std::move(variables))};
  std::copy_n(parent.values.begin(), static_cast<std::size_t>(SvgProperty::display), style.values.begin());
  for (const CssDeclaration& declaration : declarations) {
    std::string_view value = declaration.value;
    if (value.find("var(") != std::string_view::npos && !declaration.name.starts_with("--")) {
      std::string text;
      const bool is_defined = substitute(value, style.variables.get(), 0, text);
      value = is_defined ? without_blanks(*substituted_.insert(std::move(text)).first) : "unset";
    }
    set_declared(style, parent, ascii_lower(declaration.name), value);
  }
  for (const std::string_view value : style.values) spend(value.size());
  return style;
}

}  // namespace brep::detail
