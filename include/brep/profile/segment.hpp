#pragma once

#include <array>
#include <brep/core/angle.hpp>
#include <brep/core/frame.hpp>
#include <brep/geometry/curve.hpp>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace brep {

/// Later releases may add kinds.
enum class SegmentKind : unsigned char { line, arc, elliptic_arc, cubic };

namespace detail {
struct SegmentAccess;
}

/// One piece of a path in the plane, for t from 0 to 1. It gives its two ends bit for bit.
class Segment {
 public:
  /// Each throws Error{invalid_argument} for a value that is not finite, or a sweep beyond a whole turn.
  static Segment line(const Vec2& start, const Vec2& end);
  static Segment cubic(const CubicBezier2& cubic);
  /// A circular arc; counter-clockwise for a positive `sweep`.
  static Segment arc(const Vec2& start, const Vec2& centre, Angle sweep);
  /// centre + a cos u + b sin u for u from 0 to `sweep`. It is of kind `arc` if that is a circle.
  static Segment elliptic_arc(const Vec2& centre, const Vec2& a, const Vec2& b, Angle sweep);

  SegmentKind kind() const { return kind_; }
  /// Whether it is a circular or an elliptic arc.
  bool is_conic() const { return kind_ == SegmentKind::arc || kind_ == SegmentKind::elliptic_arc; }

  const Vec2& start() const { return data_[0]; }
  const Vec2& end() const { return data_[3]; }
  Vec2 point(double t) const;
  CurveJet<2> jet(double t) const;
  /// The unit tangent. Where the derivative vanishes, its limit from inside. Zero if the segment is a point.
  Vec2 tangent(double t) const;

  /// A line or a cubic in Bezier form. Throws Error{precondition} for a conic.
  CubicBezier2 bezier() const;

  /// A conic is centre() + a() cos u + b() sin u for u = t |sweep()|, and sweep() is negative if that runs
  /// clockwise. radius() is the length of a(). Each throws Error{precondition} for another kind.
  Vec2 centre() const;
  const Vec2& a() const;
  const Vec2& b() const;
  double radius() const;
  Angle sweep() const;

  /// The name that the wall swept from this segment gets; empty if there is none.
  std::string_view tag() const { return tag_ ? std::string_view(*tag_) : std::string_view(); }
  /// In a Profile, its place among all the segments that the profile was made from, counted from 0 in the order
  /// given. The parts of a segment that was cut share its number.
  std::uint32_t number() const { return number_; }

 private:
  friend struct detail::SegmentAccess;

  Segment(SegmentKind kind, const std::array<Vec2, 4>& data, double span);

  std::array<Vec2, 4> data_;  // A cubic's points; or the start, a, b and the end.
  double span_;               // |sweep| in radians.
  std::shared_ptr<const std::string> tag_;
  std::uint32_t number_ = 0;
  SegmentKind kind_;
};

/// These four keep the segment's number, and all but the first its tag.
Segment tagged(const Segment& segment, std::string_view tag);
Segment reversed(const Segment& segment);
/// The part over `range`, again for t from 0 to 1. Throws Error{out_of_range} unless that is a part of [0, 1] with a
/// length.
Segment trimmed(const Segment& segment, Interval range);
/// The image under an affine map, with the same parameter. Throws Error{invalid_argument} unless that is finite.
Segment transformed(const Segment& segment, const Transform2& map);

double length(const Segment& segment);
/// The least box that holds it.
Box2 bounds(const Segment& segment);

/// A segment in space: `curve` runs from its start at range.low to its end at range.high, evenly in t.
struct PlacedSegment {
  Curve curve;
  Interval range;
};

/// The exact curve of `segment` drawn on the xy-plane of `frame`. Throws Error{invalid_argument} if it is a point.
PlacedSegment placed(const Segment& segment, const Frame& frame);

}  // namespace brep
