#include <brep/profile/fill.hpp>
#include <brep/profile/transform.hpp>

#include "core/arguments.hpp"
#include "profile/clearance.hpp"
#include "profile/overlay.hpp"
#include "profile/regions.hpp"
#include "profile/segment_edit.hpp"

namespace brep {
using namespace detail;

WindingRule detail::winding_rule(FillRule rule) {
  return [rule](const Winding& winding) { return (rule == FillRule::even_odd ? winding[0] % 2 : winding[0]) != 0; };
}

std::vector<Region> detail::overlay(std::span<const Path> first, std::span<const Path> second, const WindingRule& rule,
                                    double reach) {
  std::vector<Path> contours;
  const auto take = [&](std::span<const Path> paths) {
    for (Path path : paths) {
      if ((path.end() - path.start()).norm() > 2 * reach) {
        path.append(numbered(Segment::line(path.end(), path.start()), path.segments().back().number()));
      }
      path = tidied(path, 2 * reach);
      if (!path.segments().empty()) contours.push_back(std::move(path));
    }
    return contours.size();
  };
  const std::size_t first_count = take(first);
  take(second);

  const ContourIndex index(contours, reach);
  const Nesting nesting(contours, index);
  if (!are_clear(contours, index, nesting, reach)) {
    std::vector<WeightedSegment> segments;
    add_weighted(std::span(contours).first(first_count), {1, 0}, segments);
    add_weighted(std::span(contours).subspan(first_count), {0, 1}, segments);
    return Arrangement(segments, reach).regions(rule, Joining::any_number);
  }
  std::vector<Winding> windings(contours.size());
  std::vector<bool> inside(contours.size());
  for (const std::uint32_t c : nesting.from_outside) {
    windings[c] = windings[nesting.parents[c]];
    windings[c][c < first_count ? 0 : 1] += nesting.areas[c] > 0 ? 1 : -1;
    inside[c] = rule(windings[c]);
  }
  return regions_between(std::move(contours), nesting, inside);
}

void detail::add_contours(std::vector<Region> regions, std::vector<Path>& contours) {
  for (Region& region : regions) {
    contours.push_back(std::move(region.outer));
    std::ranges::move(region.holes, std::back_inserter(contours));
  }
}

std::vector<Path> detail::numbered_in_order(std::span<const Path> paths) {
  std::vector<Path> result;
  std::uint32_t number = 0;
  for (const Path& path : paths) {
    result.emplace_back(path.start()).reserve(path.segments().size());
    for (const Segment& segment : path.segments()) result.back().append(numbered(segment, number++));
  }
  return result;
}

namespace {

// Brings the operands of a Boolean into one frame and one numbering.
class ProfileOperands {
 public:
  explicit ProfileOperands(const Profile& first) : frame_(first.frame()), tolerance_(first.tolerance()) {}

  void add(const Profile& profile, std::vector<Path>& paths) {
    tolerance_.linear = std::max(tolerance_.linear, profile.tolerance().linear);
    tolerance_.angular = std::max(tolerance_.angular, profile.tolerance().angular);
    const Transform2 map = into_frame(profile);
    const std::uint32_t first_number = next_number_;
    for (const Path& contour : contours(profile)) {
      Path path(map * contour.start());
      for (const Segment& segment : contour.segments()) {
        path.append(numbered(transformed(segment, map), first_number + segment.number()));
        next_number_ = std::max(next_number_, path.segments().back().number() + 1);
      }
      paths.push_back(map.linear().determinant() > 0 ? std::move(path) : reversed(path));
    }
  }

  Profile result(std::span<const Path> first, std::span<const Path> second, const WindingRule& rule) const {
    return ProfileAccess::make(overlay(first, second, rule, reach_for(tolerance_)), frame_, tolerance_);
  }

 private:
  Transform2 into_frame(const Profile& profile) {
    const Frame& other = profile.frame();
    Transform2 map = Transform2::Identity();
    if (profile.empty() || (other.origin() == frame_.origin() && other.x() == frame_.x() && other.y() == frame_.y())) {
      return map;
    }
    const Box2 box = bounds(profile);
    for (const auto corner : {Box2::BottomLeft, Box2::BottomRight, Box2::TopLeft, Box2::TopRight}) {
      const Vec3 point = other.point(box.corner(corner));
      const double height = std::abs(frame_.local(point).z());
      if (height <= tolerance_.linear) continue;
      if (next_number_ == 0) {  // The operands so far are empty, and so lie in any plane.
        frame_ = other;
        return map;
      }
      fail_at(ErrorCode::precondition, point, "profile Boolean: the operands are not in one plane: ", point, " is ",
              height, " off the first one's");
    }
    map.linear() << frame_.local_direction(other.x()).head<2>(), frame_.local_direction(other.y()).head<2>();
    map.translation() = frame_.local(other.origin()).head<2>();
    return map;
  }

  Frame frame_;
  Tolerance tolerance_;
  std::uint32_t next_number_ = 0;
};

Profile combined(const Profile& a, const Profile& b, bool (*keep)(bool in_a, bool in_b)) {
  ProfileOperands operands(a);
  std::vector<Path> first;
  std::vector<Path> second;
  operands.add(a, first);
  operands.add(b, second);
  return operands.result(first, second,
                         [keep](const Winding& winding) { return keep(winding[0] > 0, winding[1] > 0); });
}

}  // namespace

Profile fill(const std::vector<Path>& paths, FillRule rule, const Tolerance& tolerance) {
  require_positive("fill", tolerance);
  return ProfileAccess::make(overlay(numbered_in_order(paths), {}, winding_rule(rule), reach_for(tolerance)), {},
                             tolerance);
}

Profile unite(const Profile& a, const Profile& b) {
  return combined(a, b, [](bool in_a, bool in_b) { return in_a || in_b; });
}

Profile unite(const std::vector<Profile>& profiles) {
  if (profiles.empty()) return {};
  ProfileOperands operands(profiles.front());
  std::vector<Path> paths;
  for (const Profile& profile : profiles) operands.add(profile, paths);
  return operands.result(paths, {}, winding_rule(FillRule::non_zero));
}

Profile subtract(const Profile& a, const Profile& b) {
  return combined(a, b, [](bool in_a, bool in_b) { return in_a && !in_b; });
}

Profile intersect(const Profile& a, const Profile& b) {
  return combined(a, b, [](bool in_a, bool in_b) { return in_a && in_b; });
}

Profile exclusive_or(const Profile& a, const Profile& b) {
  return combined(a, b, [](bool in_a, bool in_b) { return in_a != in_b; });
}

Profile transformed(const Profile& profile, const Transform2& map) {
  if (!all_numbers(map.matrix()) || map.linear().determinant() == 0) {
    fail(ErrorCode::invalid_argument, "transformed: the map of a profile must be finite and invertible");
  }
  std::vector<Path> paths = contours(profile);
  for (Path& path : paths) path = transformed(path, map);
  // Shrinking may bring features within the tolerance of each other.
  return ProfileAccess::make(overlay(paths, {}, winding_rule(FillRule::non_zero), reach_for(profile.tolerance())),
                             profile.frame(), profile.tolerance());
}

}  // namespace brep
