#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace brep::detail {

inline constexpr std::string_view blank_characters = " \t\n\r\f";

inline std::string_view without_blanks(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(blank_characters), text.size()));
  return text.substr(0, text.find_last_not_of(blank_characters) + 1);
}

/// Takes the text before the first of `stops` off the front of `text`, and that stop too.
inline std::string_view take_until(std::string_view& text, std::string_view stops) {
  const std::string_view taken = text.substr(0, text.find_first_of(stops));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

/// With its ASCII letters in lower case, whatever the locale.
inline std::string ascii_lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

}  // namespace brep::detail
