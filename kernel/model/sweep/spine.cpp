#include "model/sweep/spine.hpp"

#include "core/arguments.hpp"
#include "geometry/spline.hpp"
#include "profile/plane.hpp"

namespace brep {
using namespace detail;

namespace {

double gap_between(const PlacedSegment& a, const PlacedSegment& b) {
  return (a.curve.point(a.range.high) - b.curve.point(b.range.low)).norm();
}

Angle kink_between(const PlacedSegment& a, const PlacedSegment& b) {
  return radians(angle_between(a.curve.tangent(a.range.high), b.curve.tangent(b.range.low)));
}

std::vector<PlacedSegment> placed_path(const Path& path, const Frame& frame) {
  std::vector<PlacedSegment> pieces;
  for (const Segment& segment : path.segments()) {
    if (length(segment) <= Tolerance().linear) continue;
    pieces.push_back(placed(simpler(segment, Tolerance().linear).value_or(segment), frame));
  }
  return pieces;
}

void require_smooth_joins(const std::vector<PlacedSegment>& pieces) {
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const Vec3 place = pieces[i].curve.point(pieces[i].range.low);
    if (const double gap = gap_between(pieces[i - 1], pieces[i]); gap > Tolerance().linear) {
      fail_at(ErrorCode::open_contour, place, "pipe: the path has a gap of ", gap, " at ", place);
    }
    if (const Angle kink = kink_between(pieces[i - 1], pieces[i]); kink > most_kink) {
      fail_at(ErrorCode::precondition, place, "pipe: the path has a corner of ", kink, " at ", place,
              "; round it with an arc");
    }
  }
}

}  // namespace

Spine::Spine(const Curve& curve, Interval range) : Spine(std::vector<PlacedSegment>{{curve, range}}) {}

Spine::Spine(const NurbsCurve3& spline) : Spine(spline, spline.range()) {}

Spine::Spine(std::vector<PlacedSegment> pieces) : pieces_(std::move(pieces)) {
  if (pieces_.empty()) fail(ErrorCode::invalid_argument, "pipe: the path is empty");
  for (const auto& [curve, range] : pieces_) {
    require_positive("pipe", "the length of a curve's range", range.length());
    const bool fits = curve.period() > 0 ? range.length() <= curve.period() * (1 + rounding)
                                         : curve.range().contains(range.low) && curve.range().contains(range.high);
    if (!fits)
      fail(ErrorCode::invalid_argument, "pipe: ", range.low, " to ", range.high, " is not a part of its curve");
  }
  require_smooth_joins(smooth_pieces(*this));
}

Spine::Spine(const Path& path, const Frame& frame) : Spine(placed_path(path, frame)) {}

Frame Spine::start_frame() const {
  const PlacedSegment& first = pieces_.front();
  return {first.curve.point(first.range.low), first.curve.tangent(first.range.low)};
}

bool detail::is_ring(const Spine& spine) {
  const PlacedSegment& first = spine.pieces().front();
  const PlacedSegment& last = spine.pieces().back();
  return gap_between(last, first) <= Tolerance().linear && kink_between(last, first) <= most_kink;
}

std::vector<PlacedSegment> detail::smooth_pieces(const Spine& spine) {
  std::vector<PlacedSegment> pieces;
  for (const PlacedSegment& piece : spine.pieces()) {
    const auto* nurbs = piece.curve.get_if<NurbsCurve3>();
    if (!nurbs) {
      pieces.push_back(piece);
      continue;
    }
    double low = piece.range.low;
    for (const double knot : breaks_within(nurbs->basis(), piece.range)) {
      const bool rough = std::ranges::count(nurbs->basis().knots(), knot) > nurbs->basis().degree() - 2;
      if (knot == low || (!rough && knot != piece.range.high)) continue;
      pieces.push_back({trimmed(*nurbs, {low, knot}), {low, knot}});
      low = knot;
    }
  }
  return pieces;
}

MinimalFrames::MinimalFrames(PlacedSegment piece, const Vec3& start_x) : piece_(std::move(piece)) {
  joints_ = {piece_.range.low, piece_.range.high};
  if (const auto* nurbs = piece_.curve.get_if<NurbsCurve3>()) joints_ = nurbs->basis().breaks();
  // The error falls with the fourth power of the step, and is none along a flat curve.
  const int steps = piece_.curve.kind() == CurveKind::line ? 1 : (piece_.curve.period() > 0 ? 8 : 256);
  parameters_.push_back(piece_.range.low);
  frames_.emplace_back(piece_.curve.point(piece_.range.low), piece_.curve.tangent(piece_.range.low), start_x);
  for (std::size_t joint = 1; joint < joints_.size(); ++joint) {
    for (int step = 1; step <= steps; ++step) {
      parameters_.push_back(Interval{joints_[joint - 1], joints_[joint]}.at(static_cast<double>(step) / steps));
      frames_.push_back(stepped(frames_.back(), parameters_.back()));
    }
  }
}

Frame MinimalFrames::at(double t) const {
  // From one step further back, since the chord of a very short step has no direction.
  const auto above = std::ranges::upper_bound(parameters_, t) - parameters_.begin();
  return stepped(frames_[static_cast<std::size_t>(std::max<std::ptrdiff_t>(above - 2, 0))], t);
}

Frame MinimalFrames::stepped(const Frame& from, double t) const {
  const Vec3 point = piece_.curve.point(t);
  const Vec3 tangent = piece_.curve.tangent(t);
  const auto reflected = [](const Vec3& v, const Vec3& unit) { return Vec3(v - 2 * v.dot(unit) * unit); };
  const Vec3 chord = point - from.origin();
  const bool has_direction = chord.norm() > 64 * noise_at(point) && chord.dot(from.z()) > 0;
  const Vec3 first_mirror = has_direction ? chord.normalized() : from.z();
  const Vec3 second_mirror = (tangent - reflected(from.z(), first_mirror)).normalized();
  return {point, tangent, reflected(reflected(from.x(), first_mirror), second_mirror)};
}

}  // namespace brep
