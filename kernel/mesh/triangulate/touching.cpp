// Outlines that touch are parted by moving points a hair. The lips of a slit and the tips of two wedges move to their
// left, into the region. The sides of a neck and the corners of two holes move to their right, out of it.
#include <algorithm>
#include <utility>

#include "core/box_tree.hpp"
#include "mesh/triangulate/polygon.hpp"

namespace brep::detail {
namespace {

constexpr int most_parting_rounds = 40;
constexpr double first_move = 1e-7;  // Of the shorter segment at a point. It grows each time that the point must move.
constexpr double largest_move = 0.25;
constexpr int moves_per_side = 9;
// Segments that leave a point at less than this angle run together.
constexpr double least_parting_angle = 0.02;

class Parting {
 public:
  explicit Parting(const Outlines& outlines)
      : points_(outlines.points), next_(outlines.next), corners_(points_.size()), moved_(outlines) {
    std::vector<Box2> boxes;
    for (Index i = 0; i < points_.size(); ++i) {
      corners_[next_[i]].previous = i;
      boxes.push_back(Box2(points_[i]).extend(points_[next_[i]]));
    }
    segments_ = BoxTree<2>(boxes);
  }

  const Outlines& part(const std::vector<Conflict>& conflicts) {
    ++round_;
    for (const auto& [first, second] : conflicts) {
      if (first == second) {
        move(first);
      } else if (moved_.points[first] == moved_.points[second]) {
        move_off_point(first, second);
        move_off_point(second, first);
      } else {
        part_segments(first, second);
      }
    }
    return moved_;
  }

 private:
  struct Corner {
    Index previous = 0;
    int moves = 0;
    int round = 0;        // Of its last move.
    bool hemmed = false;  // Whether another outline runs into the angle on its left.
  };

  // Counter-clockwise from the segment that leaves the point.
  double angle_at(Index i, Index toward) const {
    const Vec2 ahead = points_[next_[i]] - points_[i];
    const Vec2 direction = points_[toward] - points_[i];
    return wrapped(std::atan2(cross(ahead, direction), ahead.dot(direction)), 0, two_pi);
  }

  void note_neighbour(Index i, Index toward) {
    const Interval inside{least_parting_angle, angle_at(i, corners_[i].previous) - least_parting_angle};
    if (inside.contains(angle_at(i, toward))) corners_[i].hemmed = true;
  }

  void move_off_point(Index i, Index other) {
    for (const Index toward : {corners_[other].previous, next_[other]}) note_neighbour(i, toward);
    move(i);
  }

  // Of the four ends, the one that is nearest to the other segment moves.
  void part_segments(Index first, Index second) {
    struct {
      double distance = infinity;
      Index end = no_index;
      Index segment = no_index;
    } nearest;
    for (const auto& [own, other] : {Conflict{first, second}, Conflict{second, first}}) {
      const Vec2 along = moved_.points[next_[other]] - moved_.points[other];
      for (const Index end : {own, next_[own]}) {
        if (end == other || end == next_[other]) continue;
        const Vec2 offset = moved_.points[end] - moved_.points[other];
        const double distance = (offset - std::clamp(offset.dot(along) / along.squaredNorm(), 0.0, 1.0) * along).norm();
        if (distance < nearest.distance) nearest = {distance, end, other};
      }
    }
    if (nearest.end == no_index) return;
    const double length = (points_[next_[nearest.segment]] - points_[nearest.segment]).norm();
    for (const Index other : {nearest.segment, next_[nearest.segment]}) {
      if ((points_[other] - points_[nearest.end]).norm() > least_parting_angle * length) {
        note_neighbour(nearest.end, other);
      } else {
        move_off_point(other, nearest.end);
        for (const Index toward : {corners_[other].previous, next_[other]}) note_neighbour(nearest.end, toward);
      }
    }
    move(nearest.end);
  }

  int winding(const Vec2& point) const {
    int turns = 0;
    segments_.overlapping(Box2(point, Vec2(infinity, point.y())), [&](Index i) {
      const int rise =
          static_cast<int>(points_[i].y() <= point.y()) - static_cast<int>(points_[next_[i]].y() <= point.y());
      if (rise * cross(points_[next_[i]] - points_[i], point - points_[i]) > 0) turns += rise;
    });
    return turns;
  }

  void move(Index i) {
    Corner& corner = corners_[i];
    if (std::exchange(corner.round, round_) == round_) return;
    const Vec2 back = points_[corner.previous] - points_[i];
    const Vec2 ahead = points_[next_[i]] - points_[i];
    const double share = std::min(first_move * std::pow(8.0, corner.moves % moves_per_side), largest_move);
    const double half = angle_at(i, corner.previous) / 2;
    const Vec2 left = share * std::min(back.norm(), ahead.norm()) *
                      (std::cos(half) * ahead + std::sin(half) * left_of(ahead)).normalized();
    const bool is_free = !corner.hemmed && winding(points_[i] + left) > 0;
    // A point that stays in conflict tries the other side as well.
    const bool is_contrary = corner.moves++ / moves_per_side % 2 == 1;
    moved_.points[i] = points_[i] + (is_free != is_contrary ? 1 : -1) * left;
  }

  const std::vector<Vec2>& points_;
  const std::vector<Index>& next_;
  std::vector<Corner> corners_;
  BoxTree<2> segments_;
  Outlines moved_;
  int round_ = 0;
};

}  // namespace

TriangulatedRegion triangulate_touching_region(const Outlines& outlines) {
  TriangulatedRegion region = triangulate_region(outlines);
  if (region.conflicts.empty()) return region;
  Parting parting(outlines);
  for (int round = 0; round < most_parting_rounds && !region.conflicts.empty(); ++round)
    region = triangulate_region(parting.part(region.conflicts));
  return region;
}

}  // namespace brep::detail
