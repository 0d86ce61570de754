#include <brep/core/version.hpp>

namespace brep {

std::string_view version() { return BREP_VERSION; }

}  // namespace brep
