#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace brep::detail {

/// Turns bytes in a named encoding into UTF-8. brep::kernel has none.
using TextDecoder = std::optional<std::string> (*)(std::string_view bytes, const std::string& encoding);

/// The UTF-8 of what stands between the quotes of a string. Throws Error{unsupported} for a character of a code page
/// other than Latin-1, unless there is a decoder.
std::string decoded_step_string(std::string_view raw, TextDecoder decoder = nullptr);

}  // namespace brep::detail
