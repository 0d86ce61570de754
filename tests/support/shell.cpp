#include "support/shell.hpp"

#include <sys/wait.h>

#include <cstdlib>

#include "io/file/file.hpp"
#include "support/paths.hpp"

namespace brep::test {

Outcome run_shell(const std::string& line) {
  const ScratchFolder folder;
  const std::string redirected = '(' + line + ") >" + quoted_path(folder / "out") + " 2>" + quoted_path(folder / "err");
  const int result = std::system(redirected.c_str());  // NOLINT(concurrency-mt-unsafe): tests run on one thread.
  constexpr std::size_t most_bytes = 1 << 28;
  return {WIFEXITED(result) ? WEXITSTATUS(result) : -1, detail::read_file(folder / "out", most_bytes),
          detail::read_file(folder / "err", most_bytes)};
}

std::string quoted_path(const std::filesystem::path& path) {
  std::string word = "'";
  for (const char c : path.string()) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + '\'';
}

}  // namespace brep::test
