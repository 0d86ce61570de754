#pragma once

#include <optional>
#include <string>
#include <string_view>

// Text and numbers as files hold them, the same in every locale.
namespace brep::detail {

/// The bytes of a text file with "\n" line ends: drops a byte-order mark, converts UTF-16 that has one to UTF-8, and
/// converts "\r\n" and "\r". Other bytes pass through. Throws Error{bad_file}, naming `source`, if it is not text.
std::string decode_text(std::string bytes, std::string_view source = {});

/// The number of bytes before the first that is not UTF-8.
std::size_t valid_utf8_length(std::string_view text);

/// What is not a character becomes U+FFFD.
std::u32string to_utf32(std::string_view text);
std::string to_utf8(std::u16string_view text);
std::string to_utf8(std::u32string_view text);
inline void append_utf8(std::string& text, char32_t character) { text += to_utf8(std::u32string_view(&character, 1)); }

/// Appends the shortest digits that read back as exactly `value`.
void append_exact(std::string& text, double value);

/// Reads a finite number, with an optional "+", off the front of `text`. Leaves `text` alone if there is none.
std::optional<double> take_number(std::string_view& text);

/// The finite number that is the whole of `text`.
std::optional<double> parse_number(std::string_view text);

}  // namespace brep::detail
