#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "brep needs Eigen 3.4 or later");

namespace brep {

/// A point or a direction.
template <int Dim>
using Vec = Eigen::Matrix<double, Dim, 1>;
using Vec2 = Vec<2>;
using Vec3 = Vec<3>;
using Mat3 = Eigen::Matrix3d;
using Mat4 = Eigen::Matrix4d;

/// An axis-aligned box. A default one is empty.
template <int Dim>
using Box = Eigen::AlignedBox<double, Dim>;
using Box2 = Box<2>;
using Box3 = Box<3>;

/// An affine map of space, and of the plane.
using Transform = Eigen::Affine3d;
using Transform2 = Eigen::Affine2d;

}  // namespace brep
