#include <brep/core/tolerance.hpp>
#include <brep/geometry/spline.hpp>
#include <brep/profile/path.hpp>

#include "core/arguments.hpp"
#include "profile/plane.hpp"
#include "profile/segment_edit.hpp"

namespace brep {
using namespace detail;

namespace {

constexpr double joining_gap = Tolerance().linear;

// The signed sweep of an arc of the unit circle whose chord is 2 `half_chord`, give or take `noise`.
double sweep_over(double half_chord, double noise, Turn turn, ArcSize size) {
  // Next to a half turn the root would blow rounding errors up to 1e-8.
  const double minor = half_chord >= 1 - 4 * rounding - noise ? pi : 2 * std::asin(half_chord);
  const double span = size == ArcSize::minor ? minor : two_pi - minor;
  return turn == Turn::counter_clockwise ? span : -span;
}

void require_apart(std::string_view operation, const Vec2& start, const Vec2& end) {
  require_finite(operation, "the end", end);
  if (start != end) return;
  fail_at(ErrorCode::invalid_argument, lifted(end), operation, ": the arc ends at its start ", end,
          "; use arc_around for a whole turn");
}

}  // namespace

Path::Path(const Vec2& start) : start_(start) { require_finite("path", "the start", start); }

Path& Path::line_to(const Vec2& end) { return append(Segment::line(this->end(), end)); }

Path& Path::line_by(const Vec2& step) { return line_to(end() + step); }

Path& Path::line_polar(double length, Angle heading) {
  require_finite("line_polar", "the heading", heading.radians());
  Vec2 direction = unit_at(heading.radians());
  direction = (direction.array().abs() < rounding).select(0, direction);  // Quarter turns are exact.
  return line_by(length * direction);
}

Path& Path::quadratic_to(const Vec2& control, const Vec2& end) {
  return cubic_to(control + (this->end() - control) / 3, control + (end - control) / 3, end);
}

Path& Path::cubic_to(const Vec2& first_control, const Vec2& second_control, const Vec2& end) {
  segments_.push_back(Segment::cubic({{this->end(), first_control, second_control, end}}));
  return *this;
}

Path& Path::hermite_to(const Vec2& start_derivative, const Vec2& end, const Vec2& end_derivative) {
  return cubic_to(this->end() + start_derivative / 3, end - end_derivative / 3, end);
}

Path& Path::spline_through(const std::vector<Vec2>& points) {
  std::vector<Vec2> all{end()};
  all.insert(all.end(), points.begin(), points.end());
  const Closure closure = all.size() > 1 && all.back() == all.front() ? Closure::closed : Closure::open;
  const std::vector<CubicBezier2> pieces = cubic_pieces(interpolating_spline(all, {.closure = closure}));
  Path added(end());
  for (std::size_t i = 0; i < pieces.size(); ++i) added.cubic_to(pieces[i].points[1], pieces[i].points[2], all[i + 1]);
  segments_.insert(segments_.end(), added.segments_.begin(), added.segments_.end());
  return *this;
}

Path& Path::arc_through(const Vec2& via, const Vec2& end) {
  require_finite("arc_through", "the middle point", via);
  require_apart("arc_through", this->end(), end);
  const double half_sweep = turn_between(via - this->end(), end - via);
  if (via == end || via == this->end() || std::abs(half_sweep) >= pi - Tolerance().angular.radians()) {
    fail_at(ErrorCode::invalid_argument, lifted(via), "arc_through: no arc runs from ", this->end(), " through ", via,
            " to ", end);
  }
  return append(arc_between(this->end(), end, 2 * half_sweep));
}

Path& Path::arc_to(const Vec2& end, double radius, Turn turn, ArcSize size) {
  require_positive("arc_to", "radius", radius);
  require_apart("arc_to", this->end(), end);
  const double half_chord = (end - this->end()).norm() / 2;
  if (half_chord > radius + joining_gap) {
    fail_at(ErrorCode::invalid_argument, lifted(end), "arc_to: radius ", radius, " does not reach from ", this->end(),
            " to ", end, ": it must be at least ", half_chord);
  }
  return append(arc_between(this->end(), end, sweep_over(half_chord / radius, noise_in(end) / radius, turn, size)));
}

Path& Path::arc_around(const Vec2& centre, Angle sweep) { return append(Segment::arc(end(), centre, sweep)); }

Path& Path::tangent_arc_to(const Vec2& end) {
  if (segments_.empty()) fail(ErrorCode::precondition, "tangent_arc_to: the path has no segment to go on from");
  require_apart("tangent_arc_to", this->end(), end);
  const double half_sweep = turn_between(segments_.back().tangent(1), end - this->end());
  if (std::abs(half_sweep) >= pi - Tolerance().angular.radians()) {
    fail_at(ErrorCode::invalid_argument, lifted(end), "tangent_arc_to: ", end, " lies straight behind ", this->end());
  }
  return append(arc_between(this->end(), end, 2 * half_sweep));
}

Path& Path::elliptic_arc_to(const Vec2& end, const Vec2& radii, Angle rotation, Turn turn, ArcSize size) {
  require_positive("elliptic_arc_to", "each radius", radii.x());
  require_positive("elliptic_arc_to", "each radius", radii.y());
  require_finite("elliptic_arc_to", "the rotation", rotation.radians());
  require_apart("elliptic_arc_to", this->end(), end);
  const Vec2 chord = end - this->end();
  const double noise = noise_in(end) / radii.minCoeff();
  if (radii.x() == radii.y()) {
    return append(arc_between(this->end(), end, sweep_over(chord.norm() / 2 / radii.x(), noise, turn, size)));
  }
  // The arc is found on the unit circle, and stretched.
  const Vec2 axis = unit_at(rotation.radians());
  const Vec2 unit_chord(axis.dot(chord) / radii.x(), cross(axis, chord) / radii.y());
  Transform2 stretch = Transform2::Identity();
  stretch.linear() << radii.x() * axis, radii.y() * left_of(axis);
  const Segment round = arc_between({0, 0}, unit_chord, sweep_over(unit_chord.norm() / 2, noise, turn, size));
  return append(with_ends(transformed(round, stretch), this->end(), end));
}

Path& Path::append(Segment segment) {
  if (segment.start() != end()) {
    const double gap = (segment.start() - end()).norm();
    if (gap > joining_gap) {
      fail_at(ErrorCode::open_contour, lifted(end()), "append: the segment starts ", gap, " from the path's end ",
              end());
    }
    segment = with_ends(segment, end(), segment.start() == segment.end() ? end() : segment.end());
  }
  segments_.push_back(std::move(segment));
  return *this;
}

Path& Path::tag(std::string_view name) {
  if (segments_.empty()) fail(ErrorCode::precondition, "tag: the path has no segment to name \"", name, '"');
  segments_.back() = tagged(segments_.back(), name);
  return *this;
}

Path::Path(const Path& other) = default;
Path::Path(Path&& other) noexcept = default;
Path& Path::operator=(const Path& other) = default;
Path& Path::operator=(Path&& other) noexcept = default;
Path::~Path() = default;

bool Path::is_closed() const { return !segments_.empty() && end() == start_; }

void Path::reserve(std::size_t count) {
  if (count > std::size_t{1} << 31U) fail(ErrorCode::limit, "reserve: a path holds up to 2^31 segments, not ", count);
  segments_.reserve(count);
}

Path& Path::close() {
  if (end() == start_) return *this;
  if ((end() - start_).norm() > joining_gap) return line_to(start_);
  segments_.back() = with_ends(segments_.back(), segments_.back().start(), start_);
  return *this;
}

Path& Path::close_mirrored() {
  if ((end() - start_).norm() <= joining_gap) {
    fail_at(ErrorCode::precondition, lifted(start_), "close_mirrored: the path's ends are both at ", start_,
            ", so they give no mirror line");
  }
  const Vec2 normal = left_of(end() - start_).normalized();
  Transform2 mirror = Transform2::Identity();
  mirror.linear() -= 2 * normal * normal.transpose();
  mirror.translation() = 2 * normal.dot(start_) * normal;
  const Path image = reversed(transformed(*this, mirror));
  for (const Segment& segment : image.segments()) append(segment);
  return close();
}

Path reversed(const Path& path) {
  Path result(path.end());
  result.reserve(path.segments().size());
  for (std::size_t i = path.segments().size(); i-- > 0;) result.append(reversed(path.segments()[i]));
  return result;
}

Path transformed(const Path& path, const Transform2& map) {
  Path result(map * path.start());
  result.reserve(path.segments().size());
  for (const Segment& segment : path.segments()) result.append(transformed(segment, map));
  return result;
}

double length(const Path& path) {
  double sum = 0;
  for (const Segment& segment : path.segments()) sum += length(segment);
  return sum;
}

Box2 bounds(const Path& path) {
  Box2 box(path.start());
  for (const Segment& segment : path.segments()) box.extend(bounds(segment));
  return box;
}

double signed_area(const Path& path) {
  double sum = 0;
  for (const Segment& segment : path.segments()) sum += fan_area(segment, path.start());
  return sum;
}

}  // namespace brep
