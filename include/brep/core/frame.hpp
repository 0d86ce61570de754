#pragma once

#include <brep/core/vector.hpp>

namespace brep {

/// A right-handed orthonormal coordinate system. Its xy-plane is where a profile is drawn. A default one is the
/// world's.
class Frame {
 public:
  Frame() = default;

  /// The frame at `origin` with its z along `z`. Its x is a world axis, made perpendicular: y if `z` is within 8
  /// degrees of the world's x axis, x if it is that near another, and otherwise the most nearly perpendicular one.
  /// Throws Error{invalid_argument} if `z` is zero or a value is not finite.
  Frame(const Vec3& origin, const Vec3& z);

  /// As above, with x along the part of `x` that is square to `z`; throws if there is none. Axes that are
  /// orthonormal to rounding are kept bit for bit, so a frame that is stored by origin, z and x comes back the same.
  Frame(const Vec3& origin, const Vec3& z, const Vec3& x);

  const Vec3& origin() const { return origin_; }
  const Vec3& x() const { return x_; }
  const Vec3& y() const { return y_; }
  const Vec3& z() const { return z_; }

  /// The world point with the given coordinates in this frame.
  Vec3 point(double x, double y, double z = 0) const {
    const auto along = [&](int axis) { return origin_.data()[axis] + component(axis, x, y, z); };
    return {along(0), along(1), along(2)};
  }
  Vec3 point(const Vec2& local) const { return point(local.data()[0], local.data()[1]); }

  /// The world direction with the given coordinates in this frame.
  Vec3 direction(double x, double y, double z = 0) const {
    return {component(0, x, y, z), component(1, x, y, z), component(2, x, y, z)};
  }

  /// The coordinates of a world point, and of a world direction, in this frame.
  Vec3 local(const Vec3& point) const {
    const auto offset = [&](int axis) { return point.data()[axis] - origin_.data()[axis]; };
    return local_direction({offset(0), offset(1), offset(2)});
  }
  Vec3 local_direction(const Vec3& direction) const {
    const auto dot = [](const double* a, const double* b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    return {dot(direction.data(), x_.data()), dot(direction.data(), y_.data()), dot(direction.data(), z_.data())};
  }

  /// The same axes at another origin. Throws Error{invalid_argument} if that is not finite.
  Frame at(const Vec3& origin) const;

  /// The map from this frame's coordinates to the world's.
  Transform to_world() const;

 private:
  // Written out in numbers: each expression of Eigen's in a header slows the build of every file that includes it.
  double component(int axis, double x, double y, double z) const {
    return x * x_.data()[axis] + y * y_.data()[axis] + z * z_.data()[axis];
  }

  Vec3 origin_{0, 0, 0};
  Vec3 x_{1, 0, 0};
  Vec3 y_{0, 1, 0};
  Vec3 z_{0, 0, 1};
};

/// The world's planes, named by the world axes that are their x and y. Their z is the world's z, -y and x.
/// A profile on xz_plane() revolves about the world's z.
Frame xy_plane();
Frame xz_plane();
Frame yz_plane();

}  // namespace brep
