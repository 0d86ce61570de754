#pragma once

#include <brep/profile/segment.hpp>
#include <string_view>
#include <vector>

namespace brep {

enum class Turn : unsigned char { counter_clockwise, clockwise };

/// Which of the two arcs of one radius and turn between two points: up to a half turn, or beyond it.
enum class ArcSize : unsigned char { minor, major };

/// Segments in the plane, each starting exactly where the last one ends. Each step adds to the path and gives it
/// back, so steps chain. A step throws Error{invalid_argument} for a value that is not finite or does not
/// describe a curve, and then adds nothing.
///
///     Path d = Path({0, 0}).line_to({40, 0}).tag("base").cubic_to({55, 0}, {55, 20}, {40, 20}).close();
class Path {
 public:
  explicit Path(const Vec2& start);

  // Not inline, so that a user's file need not compile them.
  Path(const Path& other);
  Path(Path&& other) noexcept;
  Path& operator=(const Path& other);
  Path& operator=(Path&& other) noexcept;
  ~Path();

  const std::vector<Segment>& segments() const { return segments_; }
  const Vec2& start() const { return start_; }
  const Vec2& end() const { return segments_.empty() ? start_ : segments_.back().end(); }
  /// Whether it has segments and ends exactly at its start.
  bool is_closed() const;

  Path& line_to(const Vec2& end);
  Path& line_by(const Vec2& step);
  /// A line of `length` in the direction `heading`, counter-clockwise from x.
  Path& line_polar(double length, Angle heading);

  Path& quadratic_to(const Vec2& control, const Vec2& end);
  Path& cubic_to(const Vec2& first_control, const Vec2& second_control, const Vec2& end);
  /// The cubic with the given derivatives at its two ends.
  Path& hermite_to(const Vec2& start_derivative, const Vec2& end, const Vec2& end_derivative);
  /// Cubics through `points` with continuous curvature, spaced by chord length. The ends are free, unless the last
  /// point is the one that the spline starts from: then it is smooth there too.
  Path& spline_through(const std::vector<Vec2>& points);

  Path& arc_through(const Vec2& via, const Vec2& end);
  /// Throws if the ends are more than two radii apart.
  Path& arc_to(const Vec2& end, double radius, Turn turn = Turn::counter_clockwise, ArcSize size = ArcSize::minor);
  /// Counter-clockwise for a positive `sweep`.
  Path& arc_around(const Vec2& centre, Angle sweep);
  /// The arc that goes on smoothly from the last segment; a line if `end` lies straight ahead. Throws
  /// Error{precondition} if there is no segment.
  Path& tangent_arc_to(const Vec2& end);
  /// An arc of the ellipse with `radii` whose first axis is turned by `rotation`. As in SVG, radii that are too
  /// small to reach `end` grow in proportion.
  Path& elliptic_arc_to(const Vec2& end, const Vec2& radii, Angle rotation = {}, Turn turn = Turn::counter_clockwise,
                        ArcSize size = ArcSize::minor);

  /// Adds `segment`, which must start within the default tolerance of end(), or Error{open_contour} is thrown.
  Path& append(Segment segment);

  /// Names the last segment, and so the wall that is swept from it. Throws Error{precondition} if there is none.
  Path& tag(std::string_view name);

  /// Adds a line back to the start. A gap within the default tolerance is shut without one.
  Path& close();
  /// Closes the path with its own mirror image in the line through its two ends. Throws Error{precondition} if they
  /// are one point.
  Path& close_mirrored();

  /// Makes room for `count` segments in all. Throws Error{limit} above 2^31.
  void reserve(std::size_t count);

 private:
  Vec2 start_;
  std::vector<Segment> segments_;
};

/// The same curves from the end to the start.
Path reversed(const Path& path);
/// The image under an affine map. Throws Error{invalid_argument} unless that is finite.
Path transformed(const Path& path, const Transform2& map);
double length(const Path& path);
Box2 bounds(const Path& path);

/// The area that the path encloses with its chord: positive if it runs counter-clockwise.
double signed_area(const Path& path);

/// The subpaths of SVG path data, such as "M0 0 H4 A2 2 0 0 1 0 0 Z", with the coordinates as written.
/// Throws Error{invalid_argument} with the place of the first mistake.
std::vector<Path> parse_path_data(std::string_view data);

}  // namespace brep
