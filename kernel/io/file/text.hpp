#pragma once

#include <optional>
#include <string>
#include <string_view>

// Text and numbers as files hold them, the same in every locale.
namespace brep::detail {

/// The bytes of a text file as UTF-8 with "\n" line ends: drops a byte-order mark, and converts UTF-16 (marked or
/// not), "\r\n" and "\r". Other bytes pass through.
std::string decode_text(std::string bytes);

void append_utf8(std::string& text, char32_t character);

/// Appends the shortest digits that read back as exactly `value`.
void append_exact(std::string& text, double value);

/// Reads a finite number, with an optional "+", off the front of `text`. Leaves `text` alone if there is none.
std::optional<double> take_number(std::string_view& text);

/// The finite number that is the whole of `text`.
std::optional<double> parse_number(std::string_view text);

}  // namespace brep::detail
