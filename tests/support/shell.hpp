#pragma once

#include <filesystem>
#include <string>

namespace brep::test {

struct Outcome {
  int status = 0;
  std::string output, errors;
};

/// Runs a line of the shell, and waits for it.
Outcome run_shell(const std::string& line);

/// The path as one word of the shell.
std::string quoted_path(const std::filesystem::path& path);

}  // namespace brep::test
