#pragma once

#include <brep/io/files.hpp>
#include <filesystem>

namespace brep::detail {

/// read_step(), with what needs further libraries: files that are packed by gzip or zip, and code pages.
Model read_any_step(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace brep::detail
