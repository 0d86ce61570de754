#pragma once

#include <optional>
#include <string>
#include <string_view>

// Text in legacy encodings, converted by ICU. Conversions among the UTFs need no library, and are in io/file/text.hpp.
namespace brep::detail {

/// `bytes` as UTF-8. `encoding` is an IANA name or a usual alias in either case, such as "ISO-8859-2", "Shift_JIS",
/// "windows-1251" or "cp936". Bytes that the encoding lacks become U+FFFD or U+001A. Gives nothing if the name is
/// unknown. Throws Error{limit} for more than 512 MiB.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding);

}  // namespace brep::detail
