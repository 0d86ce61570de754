#pragma once

#include <brep/profile/path.hpp>

namespace brep::detail {

/// A path as a pen draws it. One that only ends where it starts is not closed: it has caps there, and not a join.
struct Subpath {
  Path path;
  bool is_closed = false;
};

/// As parse_path_data(), but with "Z" told from a return to the start, and with the empty subpath of "M 1 1 Z".
std::vector<Subpath> parse_subpaths(std::string_view data);

}  // namespace brep::detail
