#include <brep/core/vector.hpp>

namespace brep::detail {

template <>
bool library_has_eigen_version<EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION>() {
  return true;
}

template <>
bool library_has_layout<alignof(Vec2), sizeof(std::vector<int>), sizeof(std::string)>() {
  return true;
}

}  // namespace brep::detail
