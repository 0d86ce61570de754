// The markers at the vertices of a path.
#include "io/drawing/words.hpp"
#include "io/svg/walker.hpp"

namespace brep::detail {
namespace {

// Each vertex, heading halfway between the ways in and out.
std::vector<Heading> marked_vertices(const std::vector<Subpath>& subpaths) {
  std::vector<Heading> vertices;
  for (const Subpath& subpath : subpaths) {
    const std::vector<Segment>& segments = subpath.path.segments();
    const std::size_t count = segments.size();
    // A segment with no length heads as its neighbours do.
    std::vector<Vec2> in(count + 1, Vec2(0, 0));
    std::vector<Vec2> out = in;
    for (std::size_t i = 0; i < count; ++i)
      in[i + 1] = segments[i].tangent(1).isZero() ? in[i] : segments[i].tangent(1);
    for (std::size_t i = count; i-- > 0;)
      out[i] = segments[i].tangent(0).isZero() ? out[i + 1] : segments[i].tangent(0);
    if (subpath.is_closed) {
      in.front() = in.back();
      out.back() = out.front();
    }
    for (std::size_t i = 0; i <= count; ++i) {
      const Vec2 sum = in[i] + out[i];
      const Vec2 turning_back = in[i].isZero() ? Vec2(1, 0) : left_of(in[i]);
      vertices.push_back(
          {i < count ? segments[i].start() : subpath.path.end(), sum.isZero() ? turning_back : sum.normalized()});
    }
  }
  return vertices;
}

// refX or refY, where `side` is the marker's extent along that axis.
double marker_reference(std::string_view text, const SvgScales& scales, Interval side) {
  if (text == "left" || text == "top") return side.low;
  if (text == "right" || text == "bottom") return side.high;
  if (text == "center") return side.middle();
  return text.empty() ? 0 : scales.length(text, side.length());
}

}  // namespace

void SvgWalker::draw_markers(const Item& item, const std::vector<Subpath>& subpaths) {
  using enum SvgProperty;
  const std::string_view name = document_.name_of(item.element);
  if (name != "path" && name != "line" && name != "polyline" && name != "polygon") return;
  const SvgStyle& style = item.context.style;
  if (is_only_cut(item.context) || (!style.has(marker_start) && !style.has(marker_mid) && !style.has(marker_end)))
    return;
  const auto marker_of = [&](SvgProperty which) {
    return style.has(which) ? referenced(style[which], "marker", item) : pugi::xml_node();
  };
  const std::array markers{marker_of(marker_start), marker_of(marker_mid), marker_of(marker_end)};
  const std::vector<Heading> vertices = marked_vertices(subpaths);
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const pugi::xml_node marker = markers[i == 0 ? 0 : (i + 1 < vertices.size() ? 1 : 2)];
    if (marker) draw_marker(marker, item, vertices[i], i == 0);
  }
}

void SvgWalker::draw_marker(pugi::xml_node marker, const Item& item, const Heading& place, bool is_start) {
  const Context& outer = item.context;
  const SvgScales& scales = outer.scales;
  const auto attribute = [&](const char* name) { return without_blanks(marker.attribute(name).value()); };
  const Vec2 size(scales.length(marker, "markerWidth", 0).value_or(3),
                  scales.length(marker, "markerHeight", 1).value_or(3));
  if (size.minCoeff() <= 0) return;
  const std::string_view orient = attribute("orient");
  Vec2 ahead = orient.starts_with("auto") ? place.tangent : unit_at(orient.empty() ? 0 : svg_angle(orient));
  if (is_start && orient == "auto-start-reverse") ahead = -ahead;
  const std::string_view width = outer.style[SvgProperty::stroke_width];
  if (attribute("markerUnits") != "userSpaceOnUse" && !width.empty()) ahead *= scales.length(width, scales.mean_side());
  Transform2 at_vertex{Eigen::Translation2d{place.point}};
  at_vertex.linear() << ahead, left_of(ahead);

  const Box2 view_box = view_box_of(marker).value_or(Box2(Vec2(0, 0), size));
  const Transform2 fitted = fitted_view(marker, view_box, size);
  const Vec2 reference(marker_reference(attribute("refX"), scales, {view_box.min().x(), view_box.max().x()}),
                       marker_reference(attribute("refY"), scales, {view_box.min().y(), view_box.max().y()}));
  const Transform2 placed = outer.map * at_vertex * Eigen::Translation2d(-(fitted * reference));
  Context inside = context_of_definition(marker, outer);
  inside.map = placed * fitted;
  inside.scales.viewport = view_box.sizes();
  inside.context_fill = paint_of(SvgProperty::fill, outer);
  inside.context_stroke = paint_of(SvgProperty::stroke, outer);
  const std::size_t first = artwork_.size();
  open_definitions_.push_back(marker);
  visit_children(marker, inside);
  open_definitions_.pop_back();
  if (inside.style.hides_overflow()) confine(first, box_window({Vec2(0, 0), size}, placed));
}

}  // namespace brep::detail
