#include "io/step/read/strings.hpp"

#include <charconv>
#include <cstdint>

#include "core/message.hpp"
#include "io/file/text.hpp"

namespace brep::detail {
namespace {

/// The letters from A on select the parts of ISO 8859 from 1 on.
std::string code_page_character(char byte, char page, TextDecoder decoder) {
  if (page == 'A') return to_utf8(std::u32string(1, static_cast<unsigned char>(byte)));
  const std::string encoding = message("ISO-8859-", page - 'A' + 1);
  if (decoder == nullptr) {
    fail(ErrorCode::unsupported, "a string is in the code page ", encoding,
         ", which brep::kernel does not convert: use read() of brep::io");
  }
  return decoder(std::string_view(&byte, 1), encoding).value_or("\uFFFD");
}

}  // namespace

std::string decoded_step_string(std::string_view raw, TextDecoder decoder) {
  std::string joined(raw);
  std::erase(joined, '\n');
  // Edition 3 allows UTF-8. Older files should have only ASCII, and their other bytes are of the code page.
  const bool is_utf8 = valid_utf8_length(joined) == joined.size();
  std::string_view rest = joined;
  std::string text;
  char page = 'A';
  const auto take = [&](std::string_view sign) {
    const bool is_there = rest.starts_with(sign);
    if (is_there) rest.remove_prefix(sign.size());
    return is_there;
  };
  const auto take_hex = [&](std::size_t digits) -> std::optional<char32_t> {
    std::uint32_t value = 0;
    const char* first = &joined[joined.size() - rest.size()];
    if (rest.size() < digits || std::from_chars(first, first + digits, value, 16).ptr != first + digits) return {};
    rest.remove_prefix(digits);
    return value;
  };
  while (!rest.empty()) {
    if (take("\\X2\\")) {
      std::u16string units;
      while (const std::optional<char32_t> unit = take_hex(4)) units += static_cast<char16_t>(*unit);
      text += to_utf8(units);
      take("\\X0\\");
    } else if (take("\\X4\\")) {
      while (const std::optional<char32_t> character = take_hex(8)) append_utf8(text, *character);
      take("\\X0\\");
    } else if (take("\\X\\")) {
      append_utf8(text, take_hex(2).value_or('?'));
    } else if (rest.size() > 3 && take("\\S\\")) {
      text += code_page_character(static_cast<char>(rest[0] | '\x80'), page, decoder);
      rest.remove_prefix(rest.starts_with("''") ? 2 : 1);
    } else if (rest.size() > 3 && rest.starts_with("\\P") && rest[2] >= 'A' && rest[2] <= 'Z' && rest[3] == '\\') {
      page = rest[2];
      rest.remove_prefix(4);
    } else {
      is_utf8 ? text += rest[0] : text += code_page_character(rest[0], page, decoder);
      rest.remove_prefix(rest.starts_with("''") || rest.starts_with("\\\\") ? 2 : 1);
    }
  }
  return text;
}

}  // namespace brep::detail
