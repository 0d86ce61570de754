#pragma once

#include <brep/io/drawing.hpp>
#include <brep/profile/fill.hpp>
#include <map>
#include <span>

// What the readers of drawings have in common.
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

/// The curves of a drawing in millimetres, before they are scaled and made into a profile.
struct Artwork {
  std::vector<FilledShape> fills;
  std::vector<Segment> strokes;
  /// What the file shows and the curves do not, such as "<text> on line 7", with how many of its kind there are.
  struct Omission {
    std::string first;
    std::size_t count = 0;
  };
  std::map<std::string, Omission> omissions;
  std::vector<std::string> warnings;

  /// Notes that something of a `kind`, such as "<text> is left out", is at `place()`.
  template <class Place>
  void omit(const std::string& kind, const Place& place) {
    Omission& omission = omissions[kind];
    if (omission.count++ == 0) omission.first = place();
  }
};

/// The union of shapes, each under its own rule, with features within `reach` snapped together.
std::vector<Region> united(std::span<const FilledShape> shapes, double reach, const ProgressCallback& progress = {});

/// Throws as read_drawing() does. The messages do not name the file.
Drawing resolved(Artwork artwork, const DrawingOptions& options);

/// Throws Error{invalid_argument}, listing some of `present`, unless all of `wanted` are among them.
void require_present(std::string_view what, const std::vector<std::string>& wanted,
                     const std::vector<std::string>& present);

}  // namespace brep::detail
