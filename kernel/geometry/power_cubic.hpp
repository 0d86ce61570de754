#pragma once

#include <brep/geometry/cubic.hpp>
#include <brep/geometry/jet.hpp>

namespace brep::detail {

/// A cubic moved to start at the origin, in powers of t: the form that is quickest to evaluate many times.
class PowerCubic {
 public:
  explicit PowerCubic(const CubicBezier3& cubic) {
    const auto& p = cubic.points;
    linear_ = 3 * (p[1] - p[0]);
    square_ = 3 * (p[2] - p[1]) - linear_;
    cube_ = (p[3] - p[0]) - 3 * (p[2] - p[1]);
  }

  Vec3 point(double t) const { return t * (linear_ + t * (square_ + t * cube_)); }
  Vec3 derivative(double t) const { return linear_ + t * (2 * square_ + 3 * t * cube_); }
  CurveJet<3> jet(double t) const { return {point(t), derivative(t), 2 * square_ + 6 * t * cube_}; }

 private:
  Vec3 linear_;
  Vec3 square_;
  Vec3 cube_;
};

}  // namespace brep::detail
