#include "io/svg/shapes.hpp"

#include <brep/profile/sketch.hpp>

#include "core/message.hpp"

namespace brep::detail {
namespace {

// Each of rx and ry stands in for the other.
Vec2 svg_radii(SvgGeometry& geometry, const SvgScales& scales) {
  const std::optional<double> x = geometry.length(SvgProperty::rx, 0, scales);
  const std::optional<double> y = geometry.length(SvgProperty::ry, 1, scales);
  return {x.value_or(y.value_or(0)), y.value_or(x.value_or(0))};
}

std::vector<Subpath> svg_rect(SvgGeometry& geometry, const SvgScales& scales) {
  const Vec2 low = geometry.point(SvgProperty::x, SvgProperty::y, scales);
  const Vec2 size = geometry.point(SvgProperty::width, SvgProperty::height, scales);
  const Vec2 high = low + size;
  if (!(high.array() > low.array()).all()) return {};
  const Vec2 radii = svg_radii(geometry, scales).cwiseMin(size / 2);
  if (radii.minCoeff() <= 0) return {{rectangle(low, high), true}};
  const Vec2 x(radii.x(), 0);
  const Vec2 y(0, radii.y());
  const std::array<Segment, 4> corners{Segment::elliptic_arc(low + x + y, -x, -y, degrees(90)),
                                       Segment::elliptic_arc(Vec2(high.x(), low.y()) - x + y, -y, x, degrees(90)),
                                       Segment::elliptic_arc(high - x - y, x, y, degrees(90)),
                                       Segment::elliptic_arc(Vec2(low.x(), high.y()) + x - y, y, -x, degrees(90))};
  Path path(corners[0].end());
  for (const std::size_t i : {1U, 2U, 3U, 0U}) path.line_to(corners[i].start()).append(corners[i]);
  return {{path.close(), true}};
}

std::vector<Subpath> svg_polyline(pugi::xml_node element) {
  const std::vector<double> numbers = svg_numbers(element.attribute("points").value());
  if (numbers.size() % 2 == 1) fail(ErrorCode::invalid_argument, "its points have an odd count of coordinates");
  if (numbers.empty()) return {};
  Path path({numbers[0], numbers[1]});
  for (std::size_t i = 2; i < numbers.size(); i += 2) path.line_to({numbers[i], numbers[i + 1]});
  return {{path}};
}

}  // namespace

std::optional<std::vector<Subpath>> svg_shape(std::string_view name, SvgGeometry& geometry, const SvgScales& scales) {
  using Paths = std::vector<Subpath>;
  const pugi::xml_node element = geometry.element();
  if (name == "path") return parse_subpaths(geometry.path_data());
  if (name == "rect") return svg_rect(geometry, scales);
  if (name == "line")
    return Paths{{Path(scales.point(element, "x1", "y1")).line_to(scales.point(element, "x2", "y2"))}};
  if (name == "polyline" || name == "polygon") {
    Paths paths = svg_polyline(element);
    if (name == "polygon" && !paths.empty()) paths[0] = {paths[0].path.close(), true};
    return paths;
  }
  if (name != "circle" && name != "ellipse") return std::nullopt;
  SvgScales round = scales;
  round.viewport.setConstant(scales.mean_side());
  const Vec2 radii =
      name == "ellipse" ? svg_radii(geometry, scales) : geometry.point(SvgProperty::r, SvgProperty::r, round);
  return radii.minCoeff() > 0 ? Paths{{ellipse(geometry.point(SvgProperty::cx, SvgProperty::cy, scales), radii), true}}
                              : Paths();
}

}  // namespace brep::detail
