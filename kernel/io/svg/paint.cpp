// A shape's fill and stroke, and the tone that its paints give them.
#include <numeric>

#include "core/message.hpp"
#include "io/drawing/words.hpp"
#include "io/svg/css_text.hpp"
#include "io/svg/gradient.hpp"
#include "io/svg/walker.hpp"

namespace brep::detail {
namespace {

constexpr int most_template_depth = 16;
constexpr double most_pattern_tiles = 10'000;

// A dash takes about as long to make as this many segments.
constexpr double items_per_dash = 8;

// A gradient or a pattern, with those that it takes what it lacks from.
class PaintServer {
 public:
  PaintServer(const SvgDocument& document, pugi::xml_node element) {
    for (; element && std::ssize(chain_) < most_template_depth; element = document.find(href_of(element)))
      chain_.push_back(element);
  }

  pugi::xml_node with(const char* attribute) const {
    const auto found =
        std::ranges::find_if(chain_, [&](pugi::xml_node node) { return !node.attribute(attribute).empty(); });
    return found == chain_.end() ? pugi::xml_node() : *found;
  }

  std::string_view operator[](const char* attribute) const { return with(attribute).attribute(attribute).value(); }

  double length(const char* attribute, const SvgScales& scales, double whole, double otherwise) const {
    return (*this)[attribute].empty() ? otherwise : scales.length((*this)[attribute], whole);
  }

  /// The first that has children of its own.
  pugi::xml_node content() const {
    const auto is_element = [](pugi::xml_node node) { return node.type() == pugi::node_element; };
    const auto found =
        std::ranges::find_if(chain_, [&](pugi::xml_node node) { return !node.find_child(is_element).empty(); });
    return found == chain_.end() ? pugi::xml_node() : *found;
  }

 private:
  std::vector<pugi::xml_node> chain_;
};

void place_gradient(const PaintServer& server, const SvgScales& scales, SvgGradient& gradient) {
  const auto point = [&](const char* x, const char* y, const Vec2& otherwise) {
    return Vec2(server.length(x, scales, scales.viewport.x(), otherwise.x()),
                server.length(y, scales, scales.viewport.y(), otherwise.y()));
  };
  gradient.end =
      gradient.is_radial ? point("cx", "cy", scales.viewport / 2) : point("x2", "y2", {scales.viewport.x(), 0});
  gradient.start = gradient.is_radial ? point("fx", "fy", gradient.end) : point("x1", "y1", {0, 0});
  gradient.start_radius = server.length("fr", scales, scales.mean_side(), 0);
  gradient.end_radius = server.length("r", scales, scales.mean_side(), scales.mean_side() / 2);
  if (server["spreadMethod"] == "reflect") gradient.spread = SvgGradient::Spread::reflect;
  if (server["spreadMethod"] == "repeat") gradient.spread = SvgGradient::Spread::repeat;
}

Box2 box_of_subpaths(const std::vector<Subpath>& subpaths, const Transform2& map) {
  Box2 box;
  for (const Subpath& subpath : subpaths) box.extend(bounds(transformed(subpath.path, map)));
  return box;
}

// A box that holds all of a filled or stroked shape after `map`.
Box2 covering_box(const Graphic& graphic, const Transform2& map) {
  if (const auto* stroked = std::get_if<StrokedShape>(&graphic.content)) {
    const Transform2 whole = map * stroked->map;
    const double mitre = stroked->pen.options.join == Join::sharp ? stroked->pen.options.mitre_limit : 0;
    const double margin = std::max(std::numbers::sqrt2, mitre) * stroked->pen.width / 2 * whole.linear().norm();
    return grown(box_of_subpaths(stroked->subpaths, whole), margin);
  }
  Box2 box;
  for (const Path& path : std::get<FilledShape>(graphic.content).paths) box.extend(bounds(transformed(path, map)));
  return box;
}

// An odd list counts twice, and one with a negative length or none at all draws a solid line.
std::vector<double> dash_pattern(const SvgStyle& style, const SvgScales& scales) {
  if (!style.has(SvgProperty::stroke_dasharray)) return {};
  std::vector<double> dashes = scales.lengths(style[SvgProperty::stroke_dasharray], scales.mean_side());
  if (dashes.empty() || std::ranges::min(dashes) < 0 || std::ranges::max(dashes) == 0) return {};
  const std::vector<double> once = dashes;
  if (dashes.size() % 2 == 1) dashes.insert(dashes.end(), once.begin(), once.end());
  return dashes;
}

// Those that paint-order names, and then the others in their usual order.
std::vector<std::string_view> paint_order_of(const SvgStyle& style) {
  std::vector<std::string_view> order{"fill", "stroke", "markers"};
  std::ranges::stable_sort(order, {},
                           [&](std::string_view part) { return style[SvgProperty::paint_order].find(part); });
  return order;
}

}  // namespace

void SvgWalker::paint_shape(const Item& item, const std::vector<Subpath>& subpaths) {
  using enum SvgProperty;
  const Context& context = item.context;
  if (context.purpose == Purpose::fill_box || context.purpose == Purpose::stroke_box) {
    const std::optional<StrokedShape> stroked =
        context.purpose == Purpose::stroke_box ? stroke_of(item, subpaths) : std::nullopt;
    measured_.extend(grown(box_of_subpaths(subpaths, context.map), stroked ? stroked->width() / 2 : 0));
    return;
  }
  const auto filled = [&](SvgProperty rule) {
    const bool is_even_odd = context.style.is(rule, "evenodd");
    FilledShape shape{{}, is_even_odd ? FillRule::even_odd : FillRule::non_zero};
    for (const Subpath& subpath : subpaths) shape.paths.push_back(transformed(subpath.path, context.map));
    return Graphic{std::move(shape)};
  };
  if (context.purpose == Purpose::clip) return artwork_.push_back(filled(clip_rule));
  const Box2 box = box_of_subpaths(subpaths, Transform2::Identity());
  for (const std::string_view part : paint_order_of(context.style)) {
    if (part == "fill") {
      if (!context.style.is(fill, "none")) paint(filled(fill_rule), fill, item, box);
    } else if (part == "markers") {
      draw_markers(item, subpaths);
    } else if (std::optional<StrokedShape> stroked = stroke_of(item, subpaths)) {
      paint({std::move(*stroked)}, stroke, item, box);
    }
  }
}

std::optional<StrokedShape> SvgWalker::stroke_of(const Item& item, const std::vector<Subpath>& subpaths) {
  using enum SvgProperty;
  const SvgStyle& style = item.context.style;
  if (!style.has(stroke)) return std::nullopt;
  const SvgScales& scales = item.context.scales;
  const auto length_of = [&](SvgProperty property, double otherwise) {
    return style.has(property) ? scales.length(style[property], scales.mean_side()) : otherwise;
  };
  StrokedShape shape{subpaths, {std::max(0.0, length_of(stroke_width, 1)), {Join::sharp, Cap::butt}}, item.context.map};
  StrokePen& pen = shape.pen;
  if (style.is(stroke_linejoin, "round")) pen.options.join = Join::round;
  if (style.is(stroke_linejoin, "bevel")) pen.options.join = Join::bevel;
  if (style.is(stroke_linecap, "round")) pen.options.cap = Cap::round;
  if (style.is(stroke_linecap, "square")) pen.options.cap = Cap::square;
  pen.options.mitre_limit = std::max(1.0, length_of(stroke_miterlimit, 4));
  if (style.is(vector_effect, "non-scaling-stroke") && item.context.purpose == Purpose::paint) {
    for (Subpath& subpath : shape.subpaths) subpath.path = transformed(subpath.path, pixels_.inverse() * shape.map);
    shape.map = pixels_;
  }
  pen.dashes = dash_pattern(style, scales);
  if (pen.dashes.empty() || is_only_cut(item.context)) return shape;
  double total = 0;
  for (const Subpath& subpath : shape.subpaths) total += length(subpath.path);
  const std::vector<double> stated = svg_numbers(item.element.attribute("pathLength").value());
  const double unit = stated.size() == 1 && stated[0] > 0 && total > 0 ? total / stated[0] : 1;
  for (double& dash : pen.dashes) dash *= unit;
  pen.dash_offset = unit * length_of(stroke_dashoffset, 0);
  const double periods =
      total / std::accumulate(pen.dashes.begin(), pen.dashes.end(), 0.0) + static_cast<double>(subpaths.size());
  spend(item.element, items_per_dash * periods * static_cast<double>(pen.dashes.size()) / 2);
  return shape;
}

std::string_view SvgWalker::paint_of(SvgProperty which, const Context& context) {
  const SvgStyle& style = context.style;
  if (style[which].empty()) return which == SvgProperty::fill ? "black" : "none";
  if (style.is(which, "currentcolor")) return style[SvgProperty::color].empty() ? "black" : style[SvgProperty::color];
  if (style.is(which, "context-fill")) return context.context_fill.empty() ? "none" : context.context_fill;
  if (style.is(which, "context-stroke")) return context.context_stroke.empty() ? "none" : context.context_stroke;
  return style[which];
}

std::optional<CssColour> SvgWalker::colour_of(std::string_view value, const Item& item) {
  if (ascii_lower(value) == "currentcolor") value = item.context.style[SvgProperty::color];
  if (value.empty()) return CssColour();
  const std::optional<CssColour> colour = css_colour(value);
  if (!colour && ascii_lower(value) != "none")
    cannot_apply(message("the colour ", quoted_start(value), " is not understood"), item);
  return colour;
}

void SvgWalker::paint(Graphic shape, SvgProperty which, const Item& item, const Box2& box) {
  const Context& context = item.context;
  const double alpha =
      css_fraction(context.style[which == SvgProperty::fill ? SvgProperty::fill_opacity : SvgProperty::stroke_opacity]);
  if (alpha * context.opacity <= faintest_contrast) return;
  std::string_view value = paint_of(which, context);
  if (ascii_lower(value.substr(0, 4)) == "url(") {
    const pugi::xml_node server = document_.find(value);
    const std::string_view kind = document_.name_of(server);
    if (kind.ends_with("Gradient") || kind == "pattern") {
      if (is_only_cut(context)) return artwork_.push_back(std::move(shape));
      return kind == "pattern" ? paint_pattern(std::move(shape), server, alpha, item, box)
                               : paint_gradient(std::move(shape), server, alpha, item, box);
    }
    const bool is_elsewhere = refers_to_another_file(value);
    const std::string reference = quoted_start(value);
    take_until(value, ")");
    value = without_blanks(value);
    if (value.empty() && (server || is_elsewhere))
      return cannot_apply("the paint " + reference + " is no gradient or pattern of this file", item);
    if (value.empty()) return omit("a paint that refers to nothing in the file is left out", item);
  }
  std::optional<CssColour> colour = colour_of(value, item);
  if (!colour) return;
  colour->alpha *= alpha;
  shape.tone = tone_of(*colour, context.opacity, context.canvas);
  if (shape.tone != Tone::clear) artwork_.push_back(std::move(shape));
}

void SvgWalker::paint_gradient(Graphic shape, pugi::xml_node element, double alpha, const Item& item, const Box2& box) {
  const Context& context = item.context;
  const PaintServer server(document_, element);
  SvgGradient gradient{.stops = {}, .is_radial = document_.name_of(element) == "radialGradient"};
  for (const pugi::xml_node child : server.content().children()) {
    spend(item.element, 1);
    if (document_.name_of(child) != "stop") continue;
    const Item stop{child, context_of_definition(child, context)};
    CssColour colour = colour_of(stop.context.style[SvgProperty::stop_color], stop).value_or(CssColour{.alpha = 0});
    colour.alpha *= alpha * css_fraction(stop.context.style[SvgProperty::stop_opacity]);
    const double before = gradient.stops.empty() ? 0 : gradient.stops.back().offset;
    gradient.stops.push_back({std::max(before, css_fraction(child.attribute("offset").value(), 0)), colour});
  }
  const bool is_relative = server["gradientUnits"] != "userSpaceOnUse";
  SvgScales scales = context.scales;
  if (is_relative) scales.viewport = Vec2(1, 1);
  place_gradient(server, scales, gradient);
  const Transform2 map =
      (is_relative ? context.map * box_units(box) : context.map) * svg_transform(server["gradientTransform"], scales);
  if (gradient.stops.empty() || map.linear().determinant() == 0) return;

  const auto tone = [&](const CssColour& colour) { return tone_of(colour, context.opacity, context.canvas); };
  const Box2 covered = covering_box(shape, map.inverse());
  std::optional<std::vector<GradientBand>> bands =
      gradient_bands(gradient, grown(covered, covered.diagonal().norm() / 100), map, tone);
  if (!bands) return cannot_apply("a gradient that fades out this many times cannot be applied", item);
  if (bands->size() > 1 && context.canvas != SvgCanvas::paper) {
    cannot_apply("the fading of a mask cannot be applied", item);
    return artwork_.push_back(std::move(shape));
  }
  if (bands->size() > 1) omit("where a gradient fades to white or to nothing, it ends", item);
  for (GradientBand& band : *bands) {
    if (band.tone == Tone::clear) continue;
    if (bands->size() > 1) spend(item.element, static_cast<double>(expanded_size(item.element, 0)));
    artwork_.push_back({shape.content, band.tone});
    if (bands->size() > 1) confine(artwork_.size() - 1, std::move(band.window));
  }
}

void SvgWalker::paint_pattern(Graphic shape, pugi::xml_node element, double alpha, const Item& item, const Box2& box) {
  const PaintServer server(document_, element);
  const pugi::xml_node content = server.content();
  if (!content || std::ranges::count(open_definitions_, content) > 0) return;
  const bool is_relative = server["patternUnits"] != "userSpaceOnUse";
  SvgScales scales = item.context.scales;
  if (is_relative) scales.viewport = Vec2(1, 1);
  const auto pair = [&](const char* x, const char* y) {
    return Vec2(server.length(x, scales, scales.viewport.x(), 0), server.length(y, scales, scales.viewport.y(), 0));
  };
  const Transform2 units = is_relative ? box_units(box) : Transform2::Identity();
  const Vec2 size = units.linear() * pair("width", "height");
  const Transform2 map = item.context.map * svg_transform(server["patternTransform"], item.context.scales) *
                         Eigen::Translation2d(units * pair("x", "y"));
  if (size.minCoeff() <= 0 || map.linear().determinant() == 0) return;
  const Box2 covered = covering_box(shape, map.inverse());
  const Vec2 first = covered.min().cwiseQuotient(size).array().floor();
  const Vec2 count = covered.max().cwiseQuotient(size).array().ceil() - first.array();
  if (!(count.cwiseMax(1).prod() <= most_pattern_tiles))
    return cannot_apply(message("a pattern of over ", most_pattern_tiles, " tiles cannot be applied"), item);

  Transform2 in_tile = Transform2::Identity();
  if (server["patternContentUnits"] == "objectBoundingBox") in_tile.linear() = box_units(box).linear();
  if (const std::optional<Box2> view_box = view_box_of(server.with("viewBox")))
    in_tile = fitted_view(server.with("preserveAspectRatio"), *view_box, size);
  Context inside = context_of_definition(content, item.context);
  inside.opacity *= alpha;
  open_definitions_.push_back(content);
  const std::size_t start = artwork_.size();
  for (int row = 0; row < count.y(); ++row) {
    for (int column = 0; column < count.x(); ++column) {
      const Transform2 tile = map * Eigen::Translation2d((first + Vec2(column, row)).cwiseProduct(size));
      const std::size_t tile_start = artwork_.size();
      spend(item.element, 1);
      inside.map = tile * in_tile;
      visit_children(content, inside);
      confine(tile_start, box_window({Vec2(0, 0), size}, tile));
    }
  }
  open_definitions_.pop_back();
  Artwork tiles = split_off(artwork_, start);
  artwork_.push_back({GraphicGroup{std::move(tiles), {{std::move(shape)}}, alpha < 1 - faintest_contrast}});
}

}  // namespace brep::detail
