#include "profile/segment_edit.hpp"

#include "core/arguments.hpp"
#include "profile/plane.hpp"
#include "profile/segment_forms.hpp"

namespace brep::detail {

struct SegmentAccess {
  static auto& data(auto& segment) { return segment.data_; }
  static auto& span(auto& segment) { return segment.span_; }
  static auto& tag(auto& segment) { return segment.tag_; }
  static auto& number(auto& segment) { return segment.number_; }
  static auto& kind(auto& segment) { return segment.kind_; }
};

namespace {

// Starts a conic's radii `angle` further on.
void turn_radii(std::array<Vec2, 4>& data, double angle) {
  const Vec2 a = data[1];
  data[1] = std::cos(angle) * a + std::sin(angle) * data[2];
  data[2] = std::cos(angle) * data[2] - std::sin(angle) * a;
}

// Fits a conic's radii and span to the ends that it has been given.
void refit_conic(std::array<Vec2, 4>& data, double& span) {
  const Vec2 wanted = data[3] - data[0];
  if (span > 1.5 * pi && data[0] == data[3]) {
    span = two_pi;
    return;
  }
  const Vec2 chord = conic_step(data[1], data[2], span);
  if ((data[0] + chord - data[3]).norm() <= noise_in(data[0]) + noise_in(chord)) return;
  if (span > 1.5 * pi) {
    // The chord of a nearly whole turn says little about the shape: keep the radii, and find the sweep anew.
    const double orientation = cross(data[1], data[2]);
    const Vec2 step(cross(wanted, data[2]) / orientation, cross(data[1], wanted) / orientation);
    const double half_gap = std::asin(std::min(1.0, step.norm() / 2));
    span = two_pi - 2 * half_gap;
    turn_radii(data, std::atan2(step.x(), -step.y()) + half_gap);
  } else if (chord.squaredNorm() > 0) {
    const Vec2 factor = Vec2(chord.dot(wanted), cross(chord, wanted)) / chord.squaredNorm();
    for (const std::size_t i : {1U, 2U}) data[i] = factor.x() * data[i] + factor.y() * left_of(data[i]);
  }
}

}  // namespace

Segment numbered(Segment segment, std::uint32_t number) {
  SegmentAccess::number(segment) = number;
  return segment;
}

Segment named_as(Segment segment, const Segment& other) {
  SegmentAccess::tag(segment) = SegmentAccess::tag(other);
  return numbered(std::move(segment), other.number());
}

Segment part_of(const Segment& segment, Interval range) {
  Segment result = segment;
  std::array<Vec2, 4>& data = SegmentAccess::data(result);
  const auto [low, high] = range;
  data[0] = segment.point(low);
  data[3] = segment.point(high);
  if (segment.kind() == SegmentKind::cubic) {
    data[1] = blossom(SegmentAccess::data(segment), low, low, high);
    data[2] = blossom(SegmentAccess::data(segment), low, high, high);
  } else if (segment.is_conic()) {
    turn_radii(data, low * SegmentAccess::span(segment));
    SegmentAccess::span(result) *= range.length();
  }
  return result;
}

Segment with_ends(const Segment& segment, const Vec2& start, const Vec2& end) {
  Segment result = segment;
  std::array<Vec2, 4>& data = SegmentAccess::data(result);
  if (segment.kind() == SegmentKind::cubic) {
    if (start != data[0]) data[1] = start + (data[1] - data[0]);
    if (end != data[3]) data[2] = end + (data[2] - data[3]);
  }
  data[0] = start;
  data[3] = end;
  if (segment.is_conic()) refit_conic(data, SegmentAccess::span(result));
  return result;
}

}  // namespace brep::detail

namespace brep {
using namespace detail;

Segment tagged(const Segment& segment, std::string_view tag) {
  Segment result = segment;
  SegmentAccess::tag(result) = tag.empty() ? nullptr : std::make_shared<const std::string>(tag);
  return result;
}

Segment reversed(const Segment& segment) {
  Segment result = segment;
  const std::array<Vec2, 4>& old = SegmentAccess::data(segment);
  std::array<Vec2, 4>& data = SegmentAccess::data(result);
  data = {old[3], old[2], old[1], old[0]};
  if (segment.is_conic()) {
    const double span = SegmentAccess::span(segment);
    const double sine = span == two_pi ? 0 : std::sin(span);
    data[1] = std::cos(span) * old[1] + sine * old[2];
    data[2] = sine * old[1] - std::cos(span) * old[2];
  }
  return result;
}

Segment trimmed(const Segment& segment, Interval range) {
  if (!(0 <= range.low && range.low < range.high && range.high <= 1)) {
    fail(ErrorCode::out_of_range, "trimmed: ", range.low, " to ", range.high, " is not a part of 0 to 1");
  }
  return part_of(segment, range);
}

Segment transformed(const Segment& segment, const Transform2& map) {
  Segment result = segment;
  std::array<Vec2, 4>& data = SegmentAccess::data(result);
  for (std::size_t i = 0; i < 4; ++i) {
    const bool is_radius = segment.is_conic() && (i == 1 || i == 2);
    data[i] = is_radius ? Vec2(map.linear() * data[i]) : Vec2(map * data[i]);
    require_finite("transformed", "the image of a point", data[i]);
  }
  if (segment.is_conic()) SegmentAccess::kind(result) = conic_kind(data[1], data[2]);
  return result;
}

}  // namespace brep
