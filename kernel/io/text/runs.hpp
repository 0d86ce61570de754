#pragma once

#include <hb.h>

#include <cstdint>
#include <span>
#include <vector>

namespace brep::detail {

/// Characters of one script and direction, which are shaped together.
struct TextRun {
  std::size_t first = 0;
  std::size_t count = 0;
  hb_script_t script = HB_SCRIPT_COMMON;
  int level = 0;  ///< Odd for right to left.
};

/// The runs of one line from left to right, by Unicode's bidirectional algorithm.
std::vector<TextRun> visual_runs(std::span<const std::uint32_t> line);

}  // namespace brep::detail
