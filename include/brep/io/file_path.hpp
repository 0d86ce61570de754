#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace brep {

namespace detail {
template <class Path>
concept FilesystemPath = requires(const Path& path) {
  path.string();
  path.parent_path();
};
}  // namespace detail

/// Where a file is. Pass a string or a std::filesystem::path for it. It stands in for the latter, whose header would
/// slow the build of every file that includes one of ours.
class FilePath {
 public:
  FilePath(const char* text) : text_(text != nullptr ? text : "") {}
  FilePath(std::string text) : text_(std::move(text)) {}
  FilePath(std::string_view text) : text_(text) {}
  template <detail::FilesystemPath Path>
  FilePath(const Path& path) : text_(path.string()) {}

  const std::string& string() const { return text_; }

  template <detail::FilesystemPath Path>
  operator Path() const {
    return Path(text_);
  }

 private:
  std::string text_;
};

}  // namespace brep
