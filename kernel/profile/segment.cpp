#include <brep/profile/segment.hpp>

#include "core/arguments.hpp"
#include "core/quadrature.hpp"
#include "profile/plane.hpp"
#include "profile/segment_forms.hpp"

namespace brep {
using namespace detail;

namespace {

void require_conic(const Segment& segment) {
  if (!segment.is_conic()) fail(ErrorCode::precondition, "segment: only an arc has a centre, radii and a sweep");
}

}  // namespace

Segment::Segment(SegmentKind kind, const std::array<Vec2, 4>& data, double span)
    : data_(data), span_(span), kind_(kind) {}

Segment Segment::line(const Vec2& start, const Vec2& end) {
  for (const Vec2* point : {&start, &end}) require_finite("line", "an end", *point);
  return {SegmentKind::line, {start, start, end, end}, 0};
}

Segment Segment::cubic(const CubicBezier2& cubic) {
  for (const Vec2& point : cubic.points) require_finite("cubic", "a control point", point);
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
  for (const Vec2* radius : {&a, &b}) require_finite("arc", "a radius", *radius);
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
