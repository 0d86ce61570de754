#pragma once

#include <brep/core/vector.hpp>

namespace brep {

/// A right-handed orthonormal coordinate system. Its xy-plane is where a profile is drawn. A default one is the
/// world's.
class Frame {
 public:
  Frame() = default;

  /// The frame at `origin` with its z along `z`. Its x is the world axis that is most nearly square to `z`,
  /// made square. Throws Error{invalid_argument} if `z` is zero or a value is not finite.
  Frame(const Vec3& origin, const Vec3& z);

  /// As above, with x along the part of `x` that is square to `z`; throws if there is none. Axes that are
  /// orthonormal to rounding are kept bit for bit, so a frame that is stored by origin, z and x comes back the same.
  Frame(const Vec3& origin, const Vec3& z, const Vec3& x);

  const Vec3& origin() const { return origin_; }
  const Vec3& x() const { return x_; }
  const Vec3& y() const { return y_; }
  const Vec3& z() const { return z_; }

  /// The world point with the given coordinates in this frame.
  Vec3 point(double x, double y, double z = 0) const { return origin_ + direction(x, y, z); }
  Vec3 point(const Vec2& local) const { return point(local.x(), local.y()); }

  /// The world direction with the given coordinates in this frame.
  Vec3 direction(double x, double y, double z = 0) const { return x * x_ + y * y_ + z * z_; }

  /// The coordinates of a world point, and of a world direction, in this frame.
  Vec3 local(const Vec3& point) const { return local_direction(point - origin_); }
  Vec3 local_direction(const Vec3& direction) const {
    return {direction.dot(x_), direction.dot(y_), direction.dot(z_)};
  }

  /// The same axes at another origin.
  Frame at(const Vec3& origin) const {
    Frame moved = *this;
    moved.origin_ = origin;
    return moved;
  }

  /// The map from this frame's coordinates to the world's.
  Transform to_world() const;

 private:
  Vec3 origin_{0, 0, 0};
  Vec3 x_{1, 0, 0};
  Vec3 y_{0, 1, 0};
  Vec3 z_{0, 0, 1};
};

}  // namespace brep
