#include "io/text/runs.hpp"

#include <algorithm>
#include <string_view>

namespace brep::detail {
namespace {

enum class Flow : unsigned char { neutral, number, left_to_right, right_to_left };

constexpr std::uint32_t left_to_right_mark = 0x200E;
constexpr std::uint32_t right_to_left_mark = 0x200F;

bool is_shared_script(hb_script_t script) {
  return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN;
}

std::vector<Flow> flows_of(std::span<const std::uint32_t> line) {
  hb_unicode_funcs_t* unicode = hb_unicode_funcs_get_default();
  std::vector<Flow> flows(line.size(), Flow::neutral);
  for (std::size_t i = 0; i < line.size(); ++i) {
    const hb_script_t script = hb_unicode_script(unicode, line[i]);
    if (hb_unicode_general_category(unicode, line[i]) == HB_UNICODE_GENERAL_CATEGORY_DECIMAL_NUMBER) {
      flows[i] = Flow::number;
    } else if (line[i] == left_to_right_mark || line[i] == right_to_left_mark) {
      flows[i] = line[i] == left_to_right_mark ? Flow::left_to_right : Flow::right_to_left;
    } else if (script == HB_SCRIPT_INHERITED && i > 0) {
      flows[i] = flows[i - 1];
    } else if (!is_shared_script(script)) {
      flows[i] =
          hb_script_get_horizontal_direction(script) == HB_DIRECTION_RTL ? Flow::right_to_left : Flow::left_to_right;
    }
  }
  // A separator between two digits, and a sign beside one, belong to the number.
  for (std::size_t i = 0; i < line.size(); ++i) {
    const auto is_among = [&](std::u32string_view signs) { return signs.find(line[i]) != std::u32string_view::npos; };
    const bool follows = i > 0 && flows[i - 1] == Flow::number;
    const bool leads = i + 1 < line.size() && flows[i + 1] == Flow::number;
    if ((is_among(U".,:/+-") && follows && leads) || (is_among(U"#$%°£¥€") && (follows || leads)))
      flows[i] = Flow::number;
  }
  return flows;
}

std::vector<int> levels_of(std::vector<Flow> flows) {
  const auto first_letter = std::ranges::find_if(flows, [](Flow flow) { return flow >= Flow::left_to_right; });
  const Flow base = first_letter == flows.end() ? Flow::left_to_right : *first_letter;
  Flow letter = base;
  for (Flow& flow : flows) {
    if (flow >= Flow::left_to_right) letter = flow;
    if (flow == Flow::number && letter == Flow::left_to_right) flow = Flow::left_to_right;
  }
  // Neutrals take the direction of what is on both sides, where numbers count as right to left, or else the line's.
  const auto side = [&](std::size_t i) {
    return i >= flows.size() ? base : (flows[i] == Flow::number ? Flow::right_to_left : flows[i]);
  };
  for (std::size_t first = 0, end = 0; first < flows.size(); first = end + 1) {
    for (end = first; end < flows.size() && flows[end] == Flow::neutral;) ++end;
    const Flow between = side(first - 1) == side(end) ? side(end) : base;
    for (std::size_t i = first; i < end; ++i) flows[i] = between;
  }
  std::vector<int> levels;
  levels.reserve(flows.size());
  for (const Flow flow : flows) levels.push_back(flow == Flow::right_to_left ? 1 : (flow == base ? 0 : 2));
  return levels;
}

}  // namespace

std::vector<TextRun> visual_runs(std::span<const std::uint32_t> line) {
  const std::vector<int> levels = levels_of(flows_of(line));
  std::vector<TextRun> runs;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), line[i]);
    const bool goes_on =
        !runs.empty() && runs.back().level == levels[i] &&
        (is_shared_script(script) || is_shared_script(runs.back().script) || runs.back().script == script);
    if (!goes_on) runs.push_back({i, 0, HB_SCRIPT_COMMON, levels[i]});
    if (!is_shared_script(script)) runs.back().script = script;
    ++runs.back().count;
  }
  for (const int level : {2, 1}) {
    const auto is_raised = [&](const TextRun& run) { return run.level >= level; };
    for (auto first = runs.begin(); (first = std::find_if(first, runs.end(), is_raised)) != runs.end();) {
      const auto end = std::find_if_not(first, runs.end(), is_raised);
      std::reverse(first, end);
      first = end;
    }
  }
  return runs;
}

}  // namespace brep::detail
