#pragma once

#include <brep/core/tolerance.hpp>
#include <brep/profile/path.hpp>
#include <memory>
#include <vector>

namespace brep {

/// One connected piece of a profile. The material is on the left of every contour: `outer` runs counter-clockwise
/// and the holes clockwise. An island in a hole is another region.
struct Region {
  Path outer;
  std::vector<Path> holes;
};

namespace detail {
struct ProfileAccess;
}

/// An area of a plane, ready to sweep: any number of regions, drawn on the xy-plane of a frame. Copies are cheap.
///
/// Its contours are exactly closed and never cross or run together, though they may touch at the ends of segments.
/// No segment is shorter than the tolerance, and each is of the simplest kind: a straight cubic is a line.
class Profile {
 public:
  /// The empty profile.
  Profile();

  /// The area inside `contours`, which may run either way and nest to any depth: each level is a hole in the one
  /// around it. Regions and holes come in the order given. A contour that touches nothing keeps its start and its
  /// segments, in reverse if it ran the wrong way; those with no length are dropped.
  ///
  /// Throws, with the point, Error{open_contour} if a contour ends further than the tolerance from its start,
  /// Error{self_intersection} if contours cross or run together (fill() takes those), and Error{degenerate} if one
  /// has no extent. O(n log n).
  explicit Profile(std::vector<Path> contours, const Tolerance& tolerance = {});

  /// As above. Also throws Error{precondition} if one of `holes` is not inside `outline`.
  explicit Profile(Path outline, std::vector<Path> holes = {});

  const std::vector<Region>& regions() const;
  bool empty() const { return regions().empty(); }
  const Tolerance& tolerance() const { return tolerance_; }

  /// The world's frame, unless on() gave another.
  const Frame& frame() const { return frame_; }
  /// The same drawing on the xy-plane of `frame`.
  Profile on(const Frame& frame) const;

 private:
  friend struct detail::ProfileAccess;
  std::shared_ptr<const std::vector<Region>> regions_;
  Frame frame_;
  Tolerance tolerance_;
};

/// Every contour: for each region its outer one, then its holes.
std::vector<Path> contours(const Profile& profile);

/// These four work in the coordinates of the profile's frame.
double area(const Profile& profile);
/// Throws Error{degenerate} for an empty profile.
Vec2 centroid(const Profile& profile);
Box2 bounds(const Profile& profile);
/// Either answer may come for a point within the tolerance of a contour.
bool contains(const Profile& profile, const Vec2& point);

}  // namespace brep
