#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <string>
#include <vector>

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "brep needs Eigen 3.4 or later");

namespace brep {

/// A point or a direction.
template <int Dim>
using Vec = Eigen::Matrix<double, Dim, 1>;
using Vec2 = Vec<2>;
using Vec3 = Vec<3>;
using Mat3 = Eigen::Matrix<double, 3, 3, Eigen::ColMajor>;
/// This and the transforms are not aligned, since Eigen would align them as the compiler's flags say. They convert to
/// and from Eigen::Matrix4d, Affine3d and Affine2d.
using Mat4 = Eigen::Matrix<double, 4, 4, Eigen::DontAlign>;

/// An axis-aligned box. A default one is empty.
template <int Dim>
using Box = Eigen::AlignedBox<double, Dim>;
using Box2 = Box<2>;
using Box3 = Box<3>;

/// An affine map of space, and of the plane.
using Transform = Eigen::Transform<double, 3, Eigen::Affine, Eigen::DontAlign>;
using Transform2 = Eigen::Transform<double, 2, Eigen::Affine, Eigen::DontAlign>;

namespace detail {

// The library defines these two only for the arguments that it was built with. So a program that has another Eigen, or
// would lay out our types differently, does not link.
template <int World, int Major, int Minor>
bool library_has_eigen_version();
template <std::size_t Vec2Alignment, std::size_t VectorSize, std::size_t StringSize>
bool library_has_layout();

template <>
bool library_has_eigen_version<EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION>();
template <>
bool library_has_layout<alignof(Vec2), sizeof(std::vector<int>), sizeof(std::string)>();

inline const bool library_matches =
    library_has_eigen_version<EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION>() &&
    library_has_layout<alignof(Vec2), sizeof(std::vector<int>), sizeof(std::string)>();

}  // namespace detail

}  // namespace brep
