#include "io/any/step_files.hpp"

#include <algorithm>

#include "io/archive/gzip.hpp"
#include "io/archive/zip.hpp"
#include "io/encoding/encoding.hpp"
#include "io/file/file.hpp"
#include "io/step/read/read_step.hpp"

namespace brep::detail {
namespace {

/// Part 21 calls an archive's root file ISO-10303.p21. Most archives have one file, under the part's name.
std::string unzipped_step(std::string_view bytes) {
  ZipReader archive(bytes, Part21::most_bytes);
  if (std::optional<std::string> root = archive.read("ISO-10303.p21")) return std::move(*root);
  std::vector<std::string> names = archive.names();
  std::erase_if(names, [&, count = names.size()](const std::string& name) {
    const std::string extension = extension_of(name);
    const bool is_step = extension == ".stp" || extension == ".step" || extension == ".p21";
    return count > 1 && (!is_step || name.starts_with("__MACOSX/"));
  });
  if (names.size() != 1)
    fail(ErrorCode::bad_file, "the zip archive holds ", names.size(), " STEP files, not one; unpack it to choose");
  return archive.read(names[0]).value_or("");
}

}  // namespace

Model read_any_step(const std::filesystem::path& path, const ReadOptions& options) {
  std::string bytes = read_file(path, Part21::most_bytes);
  return naming_file(path.string(), [&] {
    if (is_gzip(bytes)) {
      bytes = gunzip(bytes, Part21::most_bytes);
    } else if (is_zip(bytes)) {
      bytes = unzipped_step(bytes);
    }
    return step_model(std::move(bytes), {options.max_tolerance, options.progress, options.keep_invisible},
                      {options.weld, options.merge_coplanar}, to_utf8);
  });
}

}  // namespace brep::detail
