#include "io/file/file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>

#include "core/message.hpp"

namespace brep::detail {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

std::error_code last_system_error() { return {errno, std::generic_category()}; }

[[noreturn]] void fail_io(const char* action, const fs::path& path, std::error_code cause) {
  fail(ErrorCode::io, "cannot ", action, " ", path.string(), ": ", cause.message());
}

std::error_code write_and_close(File file, std::string_view bytes) {
  if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
    return last_system_error();
  }
  return std::fclose(file.release()) == 0 ? std::error_code() : last_system_error();
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t most_bytes) {
  const File file(std::fopen(path.string().c_str(), "rb"));
  if (!file) fail_io("read", path, last_system_error());
  const auto require_within_limit = [&](std::uintmax_t size) {
    if (size > most_bytes) fail(ErrorCode::limit, path.string(), " is larger than the limit of ", most_bytes, " bytes");
  };
  std::string bytes;
  std::error_code no_size;
  if (const std::uintmax_t size = fs::file_size(path, no_size); !no_size) {
    require_within_limit(size);
    bytes.reserve(size);
  }
  std::array<char, 1 << 16> block;
  while (!std::feof(file.get())) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file.get());
    if (std::ferror(file.get())) fail_io("read", path, last_system_error());
    require_within_limit(bytes.size() + count);
    bytes.append(block.data(), count);
  }
  return bytes;
}

void write_file(const fs::path& path, std::string_view bytes) {
  std::error_code absent;
  const fs::file_status existing = fs::status(path, absent);
  // A link keeps pointing at its file. A pipe or a device cannot be replaced, only written to.
  const fs::path target = fs::is_regular_file(existing) ? fs::canonical(path, absent) : path;
  const bool in_place = fs::exists(existing) && !fs::is_regular_file(existing);
  const fs::path temporary =
      in_place ? target : target.parent_path() / message(".brep-", std::random_device()(), ".tmp");
  File file(std::fopen(temporary.string().c_str(), in_place ? "wb" : "wbx"));
  if (!file) fail_io("write", path, last_system_error());
  std::error_code cause = write_and_close(std::move(file), bytes);
  if (!in_place) {
    if (!cause && fs::exists(existing)) fs::permissions(temporary, existing.permissions(), absent);
    if (!cause) fs::rename(temporary, target, cause);
    if (cause) fs::remove(temporary, absent);
  }
  if (cause) fail_io("write", path, cause);
}

std::string extension_of(const fs::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return extension;
}

}  // namespace brep::detail
