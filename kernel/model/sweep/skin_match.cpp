// A contour with fewer segments is laid along the fullest one by arc length. Its corners take the nearest corners
// there, and the others are cut into it in between.
#include "model/sweep/skin.hpp"
#include "profile/plane.hpp"
#include "profile/segment_edit.hpp"

namespace brep::detail {
namespace {

// A closed contour with the share of its length that lies before each corner, and its corners about their middle.
struct MeasuredContour {
  std::vector<Segment> segments;
  Frame frame;
  std::vector<double> shares{0};
  Vec2 middle = Vec2::Zero();

  MeasuredContour(const Outline& outline, std::size_t index) : frame(outline.frame) {
    constexpr int samples = 8;
    for (const Segment& segment : outline.of(outline.contours[index])) {
      const double own = length(segment);
      segments.push_back(segment);
      shares.push_back(shares.back() + own);
      for (int i = 0; i < samples; ++i) middle += own / samples * segment.point((i + 0.5) / samples);
    }
    const double total = shares.back();
    middle /= total;
    for (double& share : shares) share /= total;
  }

  std::size_t size() const { return segments.size(); }

  // The share at a corner that is counted on past the end.
  double share(std::size_t corner) const { return shares[corner % size()] + (corner >= size() ? 1 : 0); }

  Vec3 spoke(const Vec2& point) const { return frame.point(point) - frame.point(middle); }
  Vec3 spoke(std::size_t corner) const { return spoke(segments[corner % size()].start()); }
};

// For each corner of `few`, and its first again, the corner of `many` that it joins if the first joins `first`.
std::vector<std::size_t> partner_corners(const MeasuredContour& few, const MeasuredContour& many, std::size_t first) {
  std::vector<std::size_t> partners{first};
  for (std::size_t i = 1; i < few.size(); ++i) {
    const auto miss = [&](std::size_t corner) {
      return std::abs(many.share(corner) - many.share(first) - few.share(i));
    };
    const std::size_t latest = first + many.size() - (few.size() - i);
    std::size_t corner = partners.back() + 1;
    while (corner < latest && miss(corner + 1) < miss(corner)) ++corner;
    partners.push_back(corner);
  }
  partners.push_back(first + many.size());
  return partners;
}

std::vector<std::size_t> least_twisted_partners(const MeasuredContour& few, const MeasuredContour& many) {
  constexpr std::size_t most_tries = 512;
  std::vector<std::size_t> best;
  double best_agreement = -infinity;
  for (std::size_t first = 0; first < many.size(); first += 1 + many.size() / most_tries) {
    std::vector<std::size_t> partners = partner_corners(few, many, first);
    double agreement = 0;
    for (std::size_t i = 0; i < few.size(); ++i)
      agreement += few.spoke(i).normalized().dot(many.spoke(partners[i]).normalized());
    if (agreement <= best_agreement + rounding * static_cast<double>(few.size())) continue;
    best_agreement = agreement;
    best = std::move(partners);
  }
  return best;
}

// A whole circle or ellipse has no corner, so it may start where it faces the first corner of `many`.
Segment restarted_towards(const MeasuredContour& round, const MeasuredContour& many) {
  const Segment& conic = round.segments[0];
  const Vec2 towards = round.frame.local_direction(many.spoke(0)).head<2>();
  const double handedness = cross(conic.a(), conic.b());
  const Vec2 unit = (Vec2(cross(towards, conic.b()), cross(conic.a(), towards)) / handedness).normalized();
  if (unit.isZero(0)) return conic;
  const Vec2 a = unit.x() * conic.a() + unit.y() * conic.b();
  const Vec2 b = unit.x() * conic.b() - unit.y() * conic.a();
  return named_as(Segment::elliptic_arc(conic.centre(), a, b, degrees(360)), conic);
}

std::vector<Segment> cut_to_match(MeasuredContour few, const MeasuredContour& many) {
  if (few.size() == many.size()) return few.segments;
  if (few.size() == 1 && few.segments[0].is_conic()) few.segments[0] = restarted_towards(few, many);
  const std::vector<std::size_t> partners = least_twisted_partners(few, many);
  std::vector<Segment> cut(many.size(), few.segments[0]);
  for (std::size_t i = 0; i < few.size(); ++i) {
    const Interval whole{many.share(partners[i]), many.share(partners[i + 1])};
    const auto fraction = [&](std::size_t corner) { return (many.share(corner) - whole.low) / whole.length(); };
    for (std::size_t corner = partners[i]; corner < partners[i + 1]; ++corner) {
      cut[corner % many.size()] = part_of(few.segments[i], {fraction(corner), fraction(corner + 1)});
    }
  }
  return cut;
}

}  // namespace

void match_segments(std::vector<Rib>& ribs) {
  std::vector<MeasuredContour> fullest;
  for (const Rib& rib : ribs) {
    for (std::size_t c = 0; c < rib.outline.contours.size(); ++c) {
      if (c == fullest.size()) fullest.emplace_back(rib.outline, c);
      if (rib.outline.contours[c].count > fullest[c].size()) fullest[c] = MeasuredContour(rib.outline, c);
    }
  }
  for (Rib& rib : ribs) {
    rib.outline = rib.outline.with_contours([&](std::size_t c) { return cut_to_match({rib.outline, c}, fullest[c]); });
  }
}

}  // namespace brep::detail
