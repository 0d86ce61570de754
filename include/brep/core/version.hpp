#pragma once

#include <string_view>

namespace brep {

/// The library's version, such as "1.0.0".
std::string_view version();

}  // namespace brep
