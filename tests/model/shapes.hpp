#pragma once

#include <brep/profile/profile.hpp>
#include <brep/topology/census.hpp>

#include "support/catch.hpp"

namespace brep::test {

/// The profile inside SVG path data.
inline Profile drawing(std::string_view data) { return Profile(parse_path_data(data)); }

inline std::string counts(const Solid& solid) { return to_string(census(solid)); }

}  // namespace brep::test
