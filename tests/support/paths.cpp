#include "support/paths.hpp"

#include <iostream>
#include <random>

namespace brep::test {

namespace fs = std::filesystem;

fs::path source_folder() { return BREP_SOURCE_DIR; }

fs::path program(std::string_view name) { return fs::path(BREP_BIN_DIR) / name; }

std::optional<fs::path> shared_path(std::string_view relative) {
  const fs::path path = source_folder().parent_path() / "shared" / relative;
  if (fs::exists(path)) return path;
  std::cout << "skipped: " << path << " is absent\n";
  return std::nullopt;
}

ScratchFolder::ScratchFolder() {
  std::random_device entropy;
  do {
    path_ = fs::temp_directory_path() / ("brep-test-" + std::to_string(entropy()));
  } while (!fs::create_directory(path_));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace brep::test
