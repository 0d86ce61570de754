#pragma once

#include <brep/core/progress.hpp>
#include <brep/profile/fill.hpp>
#include <span>
#include <variant>

#include "profile/pen.hpp"

// What a drawing shows, in millimetres and whatever its format, before it is made into a profile.
namespace brep::detail {

inline constexpr std::size_t most_drawing_bytes = std::size_t{256} << 20;

/// Of elements, entities and their points, counting each use of a symbol or a block.
inline constexpr std::size_t most_drawing_items = 5'000'000;

/// Of groups, symbols and blocks.
inline constexpr int most_drawing_depth = 256;

struct FilledShape {
  std::vector<Path> paths;
  FillRule rule = FillRule::non_zero;
};

/// What `pen` draws along `subpaths`, seen through `map`.
struct StrokedShape {
  std::vector<Subpath> subpaths;
  StrokePen pen;
  Transform2 map;

  /// After the map; the geometric mean, if that stretches.
  double width() const;
  std::vector<Segment> centre_line() const;
};

/// Curves with no width, in any order.
using CutLines = std::vector<Segment>;

/// What a paint does on white paper.
enum class Tone : unsigned char {
  clear,  ///< It cannot be seen on any paper.
  pale,   ///< It neither shows nor hides what is under it, like translucent white.
  white,
  ink,
};

struct Graphic;

/// In painting order.
using Artwork = std::vector<Graphic>;

struct GraphicGroup {
  Artwork members;
  /// Clips and masks. The members show only where each of these has ink.
  std::vector<Artwork> windows{};
  /// Whether its white hides only its own ink, and not what is under the group.
  bool is_translucent = false;
};

struct Graphic {
  std::variant<FilledShape, StrokedShape, CutLines, GraphicGroup> content;
  Tone tone = Tone::ink;
};

/// Calls `visit(graphic)` for each one that is not a group, but not for those of windows.
template <class Graphics, class Visit>
void for_each_shape(Graphics& artwork, const Visit& visit) {
  for (auto& graphic : artwork) {
    auto* group = std::get_if<GraphicGroup>(&graphic.content);
    group ? for_each_shape(group->members, visit) : void(visit(graphic));
  }
}

/// Takes the graphics from `first` on out of `artwork`.
Artwork split_off(Artwork& artwork, std::size_t first);

Artwork polygon_window(const std::vector<Vec2>& corners, const Transform2& map);
Artwork box_window(const Box2& box, const Transform2& map);

struct ArtworkSize {
  /// Of the box around the curves, without their widths or windows.
  double diagonal = 0;
  /// Features within this of each other are snapped together.
  double reach = 0;
};

/// Throws Error{limit} if the artwork lies too far out, or too many of its curves lie upon each other.
ArtworkSize checked_size(const Artwork& artwork);

/// Throws Error{limit} if too many of the boxes meet.
void require_no_heap(const std::vector<Box2>& boxes);

/// The union of shapes, each under its own rule, with features within `reach` snapped together.
std::vector<Region> united(std::span<const FilledShape> shapes, double reach);

}  // namespace brep::detail
