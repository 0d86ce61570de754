#include "io/text/runs.hpp"

#include <unicode/ubidi.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <new>

namespace brep::detail {
namespace {

bool is_shared_script(hb_script_t script) {
  return script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED || script == HB_SCRIPT_UNKNOWN;
}

/// Adds the parts of a run of one direction that are each of one script.
void add_script_runs(std::span<const std::uint32_t> line, const TextRun& whole, std::vector<TextRun>& runs) {
  const auto before = std::ssize(runs);
  for (std::size_t i = whole.first; i < whole.first + whole.count; ++i) {
    const hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), line[i]);
    const bool goes_on = i > whole.first && (is_shared_script(script) || is_shared_script(runs.back().script) ||
                                             runs.back().script == script);
    if (!goes_on) runs.push_back({i, 0, HB_SCRIPT_COMMON, whole.level});
    if (!is_shared_script(script)) runs.back().script = script;
    ++runs.back().count;
  }
  if (whole.level % 2 == 1) std::reverse(runs.begin() + before, runs.end());
}

}  // namespace

std::vector<TextRun> visual_runs(std::span<const std::uint32_t> line) {
  if (line.empty()) return {};
  const icu::UnicodeString text = icu::UnicodeString::fromUTF32(reinterpret_cast<const UChar32*>(line.data()),
                                                                static_cast<std::int32_t>(line.size()));
  // ICU counts in UTF-16. This is the character at each of its units.
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < line.size(); ++i) places.insert(places.end(), U_IS_SUPPLEMENTARY(line[i]) ? 2 : 1, i);
  places.push_back(line.size());

  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUBiDiPointer bidi(ubidi_open());
  ubidi_setPara(bidi.getAlias(), text.getBuffer(), text.length(), UBIDI_DEFAULT_LTR, nullptr, &status);
  const std::int32_t count = ubidi_countRuns(bidi.getAlias(), &status);
  if (U_FAILURE(status)) throw std::bad_alloc();
  std::vector<TextRun> runs;
  for (std::int32_t i = 0; i < count; ++i) {
    std::int32_t start = 0;
    std::int32_t length = 0;
    const UBiDiDirection direction = ubidi_getVisualRun(bidi.getAlias(), i, &start, &length);
    const std::size_t first = places[static_cast<std::size_t>(start)];
    const std::size_t end = places[static_cast<std::size_t>(start + length)];
    add_script_runs(line, {first, end - first, HB_SCRIPT_COMMON, direction == UBIDI_RTL ? 1 : 0}, runs);
  }
  return runs;
}

}  // namespace brep::detail
