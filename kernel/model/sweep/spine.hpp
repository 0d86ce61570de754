#pragma once

#include <brep/model/pipe.hpp>

namespace brep::detail {

/// Directions that differ by less than this are those of one smooth path, drawn with rounded numbers.
inline constexpr Angle most_kink = radians(1e-6);

/// Whether the spine ends at its start, with the same tangent.
bool is_ring(const Spine& spine);

/// The pieces, cut at the knots where a spline's curvature may jump, so that a motion along each is smooth.
std::vector<PlacedSegment> smooth_pieces(const Spine& spine);

/// The frames along a piece that have their z along it and do not turn about that, by the double reflection of Wang,
/// Juettler, Zheng and Liu (2008).
class MinimalFrames {
 public:
  MinimalFrames(PlacedSegment piece, const Vec3& start_x);

  Frame at(double t) const;

  /// The ends of the piece and the knots between them.
  const std::vector<double>& joints() const { return joints_; }

 private:
  Frame stepped(const Frame& from, double t) const;

  PlacedSegment piece_;
  std::vector<double> joints_;
  std::vector<double> parameters_;
  std::vector<Frame> frames_;
};

}  // namespace brep::detail
