#pragma once

#include <string>
#include <string_view>

// Finding the parts of a style sheet's text.
namespace brep::detail {

std::string without_comments(std::string_view css);

/// The place of the first of `stops` that is outside all strings and brackets, or the size of the text.
std::size_t find_unenclosed(std::string_view css, std::string_view stops);

/// Takes the text before that place, and the stop.
std::string_view take_unenclosed(std::string_view& css, std::string_view stops);

/// Takes what comes before the brace that closes the block, and that brace.
std::string_view take_block(std::string_view& css);

/// Takes a name, and resolves its escapes.
std::string take_css_name(std::string_view& text);

/// Without the quotes around it, if it has any.
std::string_view unquoted(std::string_view text);

/// In quotes for a message, and cut short if it is long.
std::string quoted_start(std::string_view text);

}  // namespace brep::detail
