#pragma once

#include <brep/core/error.hpp>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

// Whole files in and out, for every format.
namespace brep::detail {

/// The bytes of a file. Throws Error{io} if it cannot be read and Error{limit} if it has more than `most_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);

/// Writes a temporary file beside `path` and renames it, so that `path` is whole or as it was. Throws Error{io}.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Gives what `action` does, with the file's name in front of the message of any Error.
template <class Action>
auto naming_file(std::string_view name, const Action& action) {
  try {
    return action();
  } catch (const Error& error) {
    throw Error(error.code(), std::string(name) + ": " + error.what(), error.point());
  }
}

/// The extension in lower case with its dot, such as ".step".
std::string extension_of(const std::filesystem::path& path);

}  // namespace brep::detail
