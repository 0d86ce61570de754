#include <brep/profile/segment.hpp>

#include "core/message.hpp"
#include "core/quadrature.hpp"
#include "profile/plane.hpp"

namespace brep {
using namespace detail;

namespace {

SegmentKind conic_kind(const Vec2& a, const Vec2& b) {
  const double unevenness = std::min((b - left_of(a)).norm(), (b + left_of(a)).norm());
  return unevenness <= 4 * rounding * a.norm() ? SegmentKind::arc : SegmentKind::elliptic_arc;
}

// The blossom of a cubic: its control points over [a, b] are those at (a, a, a), (a, a, b), (a, b, b), (b, b, b).
Vec2 blossom(const std::array<Vec2, 4>& p, double u, double v, double w) {
  const auto mix = [](const Vec2& from, const Vec2& to, double t) -> Vec2 {
    return t == 1 ? to : Vec2(from + t * (to - from));
  };
  const Vec2 middle = mix(p[1], p[2], u);
  return mix(mix(mix(p[0], p[1], u), middle, v), mix(middle, mix(p[2], p[3], u), v), w);
}

// The step from a conic's start after `angle`. It does not pass by the centre, which may be far away.
Vec2 conic_step(const Vec2& a, const Vec2& b, double angle) {
  const double sine = std::sin(angle / 2);
  return 2 * sine * (std::cos(angle / 2) * b - sine * a);
}

void require_conic(const Segment& segment) {
  if (!segment.is_conic()) fail(ErrorCode::precondition, "segment: only an arc has a centre, radii and a sweep");
}

}  // namespace

Segment::Segment(SegmentKind kind, const std::array<Vec2, 4>& data, double span)
    : data_(data), span_(span), kind_(kind) {}

Segment Segment::line(const Vec2& start, const Vec2& end) {
  if (!(start + end).allFinite()) require_finite("line", "an end", Vec2(start + end));
  return {SegmentKind::line, {start, start, end, end}, 0};
}

Segment Segment::cubic(const CubicBezier2& cubic) {
  const Vec2 sum = cubic.points[0] + cubic.points[1] + cubic.points[2] + cubic.points[3];
  if (!sum.allFinite()) require_finite("cubic", "a control point", sum);
  return {SegmentKind::cubic, cubic.points, 0};
}

Segment Segment::arc(const Vec2& start, const Vec2& centre, Angle sweep) {
  Segment arc = elliptic_arc(centre, start - centre, left_of(start - centre), sweep);
  arc.data_[0] = start;
  arc.data_[3] = arc.span_ == two_pi ? start : Vec2(start + conic_step(arc.a(), arc.b(), arc.span_));
  return arc;
}

Segment Segment::elliptic_arc(const Vec2& centre, const Vec2& a, const Vec2& b, Angle sweep) {
  require_finite("arc", "the centre", centre);
  require_finite("arc", "a radius", Vec2(a + b));
  double span = std::abs(sweep.radians());
  if (std::abs(span - two_pi) <= rounding * two_pi) span = two_pi;
  if (!(span <= two_pi)) fail(ErrorCode::invalid_argument, "arc: the sweep must be a whole turn at most, not ", sweep);
  const Vec2 ahead = sweep.radians() < 0 ? Vec2(-b) : b;
  const Vec2 start = centre + a;
  const Vec2 end = span == two_pi ? start : Vec2(start + conic_step(a, ahead, span));
  return {conic_kind(a, b), {start, a, ahead, end}, span};
}

Vec2 Segment::point(double t) const {
  if (t == 1) return end();
  if (kind_ == SegmentKind::line) return start() + t * (end() - start());
  if (kind_ == SegmentKind::cubic) return blossom(data_, t, t, t);
  return start() + conic_step(data_[1], data_[2], t * span_);
}

CurveJet<2> Segment::jet(double t) const {
  if (kind_ == SegmentKind::line) return {point(t), end() - start(), Vec2::Zero()};
  if (kind_ == SegmentKind::cubic) {
    const CubicBezier2 cubic{data_};
    return {point(t), cubic.derivative(t), cubic.second_derivative(t)};
  }
  const double sine = std::sin(t * span_ / 2);
  const double cosine = std::cos(t * span_ / 2);
  const Vec2 step = 2 * sine * (cosine * data_[2] - sine * data_[1]);
  const Vec2 ahead = data_[2] - 2 * sine * (sine * data_[2] + cosine * data_[1]);
  return {t == 1 ? end() : Vec2(start() + step), span_ * ahead, -span_ * span_ * (data_[1] + step)};
}

Vec2 Segment::tangent(double t) const {
  const CurveJet<2> here = jet(t);
  if (kind_ != SegmentKind::cubic) return here.first.normalized();
  const double noise = 4 * noise_in(here.point);
  if (here.first.norm() > noise) return here.first.normalized();
  if (here.second.norm() > 4 * noise) return (t == 1 ? -1.0 : 1.0) * here.second.normalized();
  return (end() - start()).normalized();
}

CubicBezier2 Segment::bezier() const {
  if (is_conic()) fail(ErrorCode::precondition, "segment: an arc has no exact Bezier form");
  if (kind_ == SegmentKind::cubic) return {data_};
  return {{start(), point(1.0 / 3), point(2.0 / 3), end()}};
}

const Vec2& Segment::a() const {
  require_conic(*this);
  return data_[1];
}

const Vec2& Segment::b() const {
  require_conic(*this);
  return data_[2];
}

Angle Segment::sweep() const { return radians(cross(a(), b()) < 0 ? -span_ : span_); }

Vec2 Segment::centre() const { return start() - a(); }

double Segment::radius() const { return a().norm(); }

Segment Segment::tagged(std::string_view tag) const {
  Segment result = *this;
  result.tag_ = tag.empty() ? nullptr : std::make_shared<const std::string>(tag);
  return result;
}

Segment Segment::numbered(std::uint32_t number) const {
  Segment result = *this;
  result.number_ = number;
  return result;
}

Segment Segment::named_as(const Segment& other) const {
  Segment result = numbered(other.number_);
  result.tag_ = other.tag_;
  return result;
}

Segment Segment::reversed() const {
  Segment result = *this;
  result.data_ = {data_[3], data_[2], data_[1], data_[0]};
  if (is_conic()) {
    const double sine = span_ == two_pi ? 0 : std::sin(span_);
    result.data_[1] = std::cos(span_) * data_[1] + sine * data_[2];
    result.data_[2] = sine * data_[1] - std::cos(span_) * data_[2];
  }
  return result;
}

Segment Segment::part(Interval range) const {
  Segment result = *this;
  const auto [low, high] = range;
  result.data_[0] = point(low);
  result.data_[3] = point(high);
  if (kind_ == SegmentKind::cubic) {
    result.data_[1] = blossom(data_, low, low, high);
    result.data_[2] = blossom(data_, low, high, high);
  } else if (is_conic()) {
    result.data_[1] = std::cos(low * span_) * data_[1] + std::sin(low * span_) * data_[2];
    result.data_[2] = std::cos(low * span_) * data_[2] - std::sin(low * span_) * data_[1];
    result.span_ = span_ * range.length();
  }
  return result;
}

Segment Segment::with_ends(const Vec2& start, const Vec2& end) const {
  Segment result = *this;
  result.data_[0] = start;
  result.data_[3] = end;
  if (kind_ == SegmentKind::cubic) {
    result.data_[1] = start == data_[0] ? data_[1] : Vec2(start + (data_[1] - data_[0]));
    result.data_[2] = end == data_[3] ? data_[2] : Vec2(end + (data_[2] - data_[3]));
  }
  if (!is_conic()) return result;
  if (span_ > 1.5 * pi && start == end) {
    result.span_ = two_pi;
    return result;
  }
  const Vec2 chord = conic_step(data_[1], data_[2], span_);
  if ((start + chord - end).norm() <= noise_in(start) + noise_in(chord)) return result;
  if (span_ > 1.5 * pi) {
    // The chord of a nearly whole turn says little about the shape: keep the radii, and find the sweep anew.
    const double orientation = cross(data_[1], data_[2]);
    const Vec2 step(cross(end - start, data_[2]) / orientation, cross(data_[1], end - start) / orientation);
    const double half_gap = std::asin(std::min(1.0, step.norm() / 2));
    result.span_ = two_pi - 2 * half_gap;
    const double turn = std::atan2(step.x(), -step.y()) + half_gap;
    result.data_[1] = std::cos(turn) * data_[1] + std::sin(turn) * data_[2];
    result.data_[2] = std::cos(turn) * data_[2] - std::sin(turn) * data_[1];
  } else if (chord.squaredNorm() > 0) {
    const Vec2 factor = Vec2(chord.dot(end - start), cross(chord, end - start)) / chord.squaredNorm();
    for (const std::size_t i : {1U, 2U}) result.data_[i] = factor.x() * data_[i] + factor.y() * left_of(data_[i]);
  }
  return result;
}

Segment transformed(const Segment& segment, const Transform2& map) {
  Segment result = segment;
  for (std::size_t i = 0; i < 4; ++i) {
    const bool is_radius = segment.is_conic() && (i == 1 || i == 2);
    result.data_[i] = is_radius ? Vec2(map.linear() * segment.data_[i]) : Vec2(map * segment.data_[i]);
    if (!result.data_[i].allFinite()) require_finite("transformed", "the image of a point", result.data_[i]);
  }
  if (segment.is_conic()) result.kind_ = conic_kind(result.data_[1], result.data_[2]);
  return result;
}

double length(const Segment& segment) {
  if (segment.kind() == SegmentKind::line) return (segment.end() - segment.start()).norm();
  if (segment.kind() == SegmentKind::arc) return segment.radius() * span_of(segment);
  return integrate_positive([&](double t) { return segment.jet(t).first.norm(); }, {0, 1});
}

Box2 bounds(const Segment& segment) {
  Box2 box(segment.start());
  box.extend(segment.end());
  for (const Vec2& axis : {Vec2(1, 0), Vec2(0, 1)}) {
    for (const double t : extremes_along(segment, axis)) box.extend(segment.point(t));
  }
  return box;
}

}  // namespace brep
