#include <brep/profile/profile.hpp>

#include "core/arguments.hpp"
#include "core/quadrature.hpp"
#include "profile/clearance.hpp"
#include "profile/regions.hpp"
#include "profile/touching.hpp"

namespace brep {
using namespace detail;

namespace {

template <class Visit>
void for_each_segment(const Profile& profile, const Visit& visit) {
  for (const Region& region : profile.regions()) {
    for (const Segment& segment : region.outer.segments()) visit(segment);
    for (const Path& hole : region.holes) {
      for (const Segment& segment : hole.segments()) visit(segment);
    }
  }
}

std::vector<Region> checked_regions(std::vector<Path> contours, const Tolerance& tolerance) {
  std::uint32_t next_number = 0;
  for (std::size_t i = 0; i < contours.size(); ++i) {
    Path& contour = contours[i];
    const double gap = (contour.end() - contour.start()).norm();
    if (gap > tolerance.linear) {
      fail_at(ErrorCode::open_contour, lifted(contour.end()), "profile: contour ", i, " is open: it ends at ",
              contour.end(), ", ", gap, " from its start; close() it");
    }
    const auto count = static_cast<std::uint32_t>(contour.segments().size());
    contour = tidied(contour, tolerance.linear, next_number);
    next_number += count;
    if (contour.segments().empty()) {
      fail_at(ErrorCode::degenerate, lifted(contour.start()), "profile: contour ", i, " is only the point ",
              contour.start());
    }
  }
  const ContourIndex index(contours, tolerance.linear);
  const Nesting nesting(contours, index);
  if (!are_clear(contours, index, nesting, tolerance.linear)) {
    if (std::optional<std::vector<Region>> regions = regions_if_touching(contours, tolerance))
      return std::move(*regions);
  }
  std::vector<bool> inside(contours.size());
  for (const std::uint32_t c : nesting.from_outside) inside[c] = !inside[nesting.parents[c]];
  return regions_between(std::move(contours), nesting, inside);
}

}  // namespace

Profile::Profile() = default;

const std::vector<Region>& Profile::regions() const {
  static const std::vector<Region> none;
  return regions_ ? *regions_ : none;
}

Profile::Profile(std::vector<Path> contours, const Tolerance& tolerance) : tolerance_(tolerance) {
  require_positive("profile", tolerance);
  regions_ = std::make_shared<const std::vector<Region>>(checked_regions(std::move(contours), tolerance));
}

Profile::Profile(Path outline, std::vector<Path> holes) {
  const std::size_t outline_size = outline.segments().size();
  holes.insert(holes.begin(), std::move(outline));
  *this = Profile(std::move(holes));
  if (regions().size() < 2) return;
  const auto is_outline = [&](const Segment& segment) { return segment.number() < outline_size; };
  const auto is_stray = [&](const Region& region) { return std::ranges::none_of(region.outer.segments(), is_outline); };
  for (const Region& region : regions()) {
    if (!is_stray(region)) continue;
    const Vec2 point = region.outer.segments().front().point(0.5);
    int winding = 0;
    for_each_segment(*this, [&](const Segment& s) { winding += is_outline(s) ? ray_crossings(s, point) : 0; });
    if (winding != 0) continue;
    fail_at(ErrorCode::precondition, lifted(point), "profile: the hole through ", point, " is not inside the outline");
  }
}

Profile Profile::on(const Frame& frame) const {
  Profile result = *this;
  result.frame_ = frame;
  return result;
}

std::vector<Path> contours(const Profile& profile) {
  std::vector<Path> all;
  for (const Region& region : profile.regions()) {
    all.push_back(region.outer);
    all.insert(all.end(), region.holes.begin(), region.holes.end());
  }
  return all;
}

double area(const Profile& profile) {
  double sum = 0;
  for (const Region& region : profile.regions()) {
    sum += signed_area(region.outer);
    for (const Path& hole : region.holes) sum += signed_area(hole);
  }
  return sum;
}

Vec2 centroid(const Profile& profile) {
  if (profile.empty()) fail(ErrorCode::degenerate, "centroid: the profile is empty");
  const Vec2 origin = profile.regions().front().outer.start();
  Vec2 moment(0, 0);
  for_each_segment(profile, [&](const Segment& segment) {
    const auto fan_moment = [&](double t) -> Vec2 {
      const CurveJet<2> jet = segment.jet(t);
      return (jet.point - origin) * cross(jet.point - origin, jet.first) / 3;
    };
    moment += integrate_gauss(fan_moment, {0, 1}, segment.is_conic() ? 24 : 5);
  });
  return origin + moment / area(profile);
}

Box2 bounds(const Profile& profile) {
  Box2 box;
  for (const Region& region : profile.regions()) box.extend(bounds(region.outer));
  return box;
}

bool contains(const Profile& profile, const Vec2& point) {
  require_finite("contains", "the point", point);
  int winding = 0;
  for_each_segment(profile, [&](const Segment& segment) { winding += ray_crossings(segment, point); });
  return winding != 0;
}

}  // namespace brep
