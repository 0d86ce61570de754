#pragma once

#include <brep/io/drawing.hpp>
#include <fstream>

#include "support/catch.hpp"
#include "support/paths.hpp"

namespace brep::test {

/// What read_drawing() makes of a file with this name and content.
inline Drawing read_content(std::string_view name, std::string_view content, const DrawingOptions& options = {}) {
  const ScratchFolder folder;
  std::ofstream(folder / name, std::ios::binary) << content;
  return read_drawing(folder / name, options);
}

inline bool warns(const Drawing& drawing, std::string_view words) {
  return std::ranges::any_of(drawing.warnings,
                             [&](const std::string& w) { return w.find(words) != std::string::npos; });
}

inline bool has_bounds(const Drawing& drawing, const Vec2& low, const Vec2& high) {
  const Box2 box = bounds(drawing.profile);
  UNSCOPED_INFO(box.min().x() << ' ' << box.min().y() << " to " << box.max().x() << ' ' << box.max().y());
  return (box.min() - low).norm() + (box.max() - high).norm() < 1e-9;
}

}  // namespace brep::test
