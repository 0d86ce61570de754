#include <brep/mesh/tessellate.hpp>
#include <brep/model/boolean.hpp>
#include <brep/model/clearance.hpp>
#include <brep/query/locate.hpp>
#include <brep/query/measure.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/math.hpp"
#include "core/message.hpp"

// The distance to a solid changes no faster than a point moves. So triangles over one solid are halved, and dropped
// when they cannot hold a point nearer to the other than the best so far. From the best few places that are left,
// projecting back and forth between the true surfaces settles on the nearest pair.
namespace brep {
namespace {

class ClearanceSearch {
 public:
  ClearanceSearch(const Solid& from, const Solid& to) : from_(from), to_(to), size_(bounds(from).sizes().norm()) {}

  Clearance run() {
    const Tessellation mesh = tessellate(from_, {.chord = chord()});
    for (const Vec3& point : mesh.points) sample(point);
    sample_across_from_other();
    for (const Tessellation::Triangle& triangle : mesh.triangles) {
      search({mesh.points[triangle.corners[0]], mesh.points[triangle.corners[1]], mesh.points[triangle.corners[2]]});
    }
    std::ranges::sort(samples_, {}, [](const auto& sample) { return sample.first; });
    constexpr std::size_t most_starts = 24;
    std::vector<Vec3> starts;
    Clearance best{detail::infinity, Vec3::Zero(), Vec3::Zero()};
    for (const auto& [distance, point] : samples_) {
      if (starts.size() == most_starts || distance > least_ + finest() + chord()) break;
      const auto is_near = [&, &point = point](const Vec3& start) { return (start - point).norm() < 2 * finest(); };
      if (std::ranges::any_of(starts, is_near)) continue;
      starts.push_back(point);
      const Clearance found = settle(point);
      if (found.distance < best.distance) best = found;
    }
    return best;
  }

 private:
  static double chord_for(double size) { return size / 2000; }
  double chord() const { return chord_for(size_); }
  double finest() const { return size_ / 50; }

  double sample(const Vec3& point) {
    const double distance = nearest_point(to_, point).distance;
    samples_.emplace_back(distance, point);
    least_ = std::min(least_, distance);
    return distance;
  }

  // A small feature of the other solid may come near between the samples of this one. Its own mesh has points on it.
  void sample_across_from_other() {
    const double other_chord = chord_for(bounds(to_).sizes().norm());
    const Box3 room = bounds(from_);
    const Tessellation mesh = tessellate(to_, {.chord = other_chord});
    for (const Vec3& point : mesh.points) {
      if (room.exteriorDistance(point) > least_ + other_chord) continue;
      const BoundaryPoint across = nearest_point(from_, point);
      if (across.distance <= least_ + other_chord) sample(across.point);
    }
  }

  void search(std::array<Vec3, 3> corners) {
    const auto side = [&](std::size_t i) { return (corners[i] - corners[(i + 1) % 3]).norm(); };
    while (side(0) < std::max(side(1), side(2))) std::ranges::rotate(corners, corners.begin() + 1);
    if (side(0) <= finest()) return;
    const Vec3 middle = 0.5 * (corners[0] + corners[1]);
    if (sample(middle) - 0.87 * side(0) > least_ + 2 * chord()) return;
    search({corners[0], middle, corners[2]});
    search({middle, corners[1], corners[2]});
  }

  Clearance project(const Vec3& near) const {
    const Vec3 first = nearest_point(from_, near).point;
    const BoundaryPoint second = nearest_point(to_, first);
    return {second.distance, first, second.point};
  }

  // Between nearly parallel faces or edges each step is short, so it is stretched for as long as that gains.
  Clearance settle(const Vec3& start) const {
    constexpr int most_steps = 200;
    Clearance here = project(start);
    for (int step = 0; step < most_steps; ++step) {
      Clearance next = project(here.on_second);
      const Vec3 move = next.on_first - here.on_first;
      for (Vec3 stretch = move; stretch.norm() < size_ && !stretch.isZero(0); stretch *= 2) {
        const Clearance further = project(next.on_first + stretch);
        if (!(further.distance < next.distance)) break;
        next = further;
      }
      here = next;
      if (move.norm() <= from_.tolerance().linear / 100) break;
    }
    return here;
  }

  const Solid& from_;
  const Solid& to_;
  double size_;
  double least_ = detail::infinity;
  std::vector<std::pair<double, Vec3>> samples_;
};

Solid common_part(const Solid& a, const Solid& b) { return bounds(a).intersects(bounds(b)) ? a & b : Solid(); }

}  // namespace

bool interfere(const Solid& a, const Solid& b) { return !common_part(a, b).empty(); }

Clearance clearance(const Solid& a, const Solid& b) {
  if (a.empty() || b.empty())
    detail::fail(ErrorCode::invalid_argument, "clearance: the ", a.empty() ? "first" : "second", " solid is empty");
  if (const Solid common = common_part(a, b); !common.empty()) {
    const Vec3 point = common.point(vertices(common).front());
    return {0, point, point};
  }
  if (bounds(a).sizes().norm() <= bounds(b).sizes().norm()) return ClearanceSearch(a, b).run();
  const Clearance found = ClearanceSearch(b, a).run();
  return {found.distance, found.on_second, found.on_first};
}

}  // namespace brep
