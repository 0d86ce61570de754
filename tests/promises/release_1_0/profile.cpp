#include "promises/release_1_0/common.hpp"

namespace release_1_0 {

TEST_CASE("1.0: segments and paths") {
  const Segment bend = tagged(Segment::arc({2, 0}, {0, 0}, degrees(90)), "bend");
  CHECK((bend.kind() == SegmentKind::arc && bend.is_conic() && bend.tag() == "bend" && bend.number() == 0));
  CHECK((near(bend.centre() + bend.a(), bend.start()) && near(bend.b(), bend.end()) && bend.radius() == 2));
  CHECK((near(bend.point(1), bend.jet(1).point) && near(bend.tangent(0), Vec2(0, 1))));
  CHECK((near(reversed(bend).sweep().degrees(), -90) && near(length(trimmed(bend, {0, 0.5})), pi / 2)));
  CHECK(near(bounds(transformed(bend, Transform2(Eigen::Scaling(2.0)))).max(), Vec2(4, 4)));
  CHECK(Segment::cubic(Segment::line({0, 0}, {1, 0}).bezier()).kind() == SegmentKind::cubic);
  CHECK(Segment::elliptic_arc({0, 0}, {2, 0}, {0, 1}, degrees(9)).kind() == SegmentKind::elliptic_arc);
  const PlacedSegment upright = placed(bend, xz_plane());
  CHECK(near(upright.curve.point(upright.range.high), Vec3(0, 0, 2)));

  Path path({0, 0});
  path.reserve(16);
  path.line_to({1, 0}).tag("first").line_by({1, 0}).line_polar(1, Angle()).quadratic_to({3.5, 0}, {4, 0});
  path.cubic_to({4.3, 0}, {4.6, 0}, {5, 0}).hermite_to({1, 0}, {6, 0}, {1, 0}).spline_through({{7, 0}, {8, 0}});
  path.tangent_arc_to({9, 1}).arc_around({8, 1}, degrees(90)).arc_through({7, 3}, {6, 2});
  path.arc_to({4, 2}, 1, Turn::counter_clockwise, ArcSize::minor);
  path.elliptic_arc_to({2, 2}, {1, 0.5}, Angle(), Turn::clockwise, ArcSize::major);
  path.append(Segment::line({2, 2}, {0, 2})).close();
  CHECK((path.is_closed() && path.start() == path.end() && path.segments()[0].kind() == SegmentKind::line));
  CHECK((near(signed_area(reversed(path)), -16 - 1.25 * pi) && near(bounds(path).max(), Vec2(9, 3))));
  CHECK(near(length(Path({0, 0}).line_to({3, 4}).line_to({6, 0}).close_mirrored()), 20));
  CHECK(near(signed_area(parse_path_data("M0 0 H2 V3 Z").at(0)), 3));
}

TEST_CASE("1.0: shapes, moves and patterns") {
  const auto encloses = [](const Path& path, double expected) { return near(std::abs(signed_area(path)), expected); };
  const Path square = rectangle({0, 0}, {4, 4});
  const std::vector<Vec2> corners{{0, 0}, {4, 0}, {4, 4}, {0, 4}};
  CHECK((encloses(circle({0, 0}, 1), pi) && encloses(ellipse({0, 0}, {2, 1}, degrees(30)), 2 * pi)));
  CHECK((encloses(rounded_rectangle({0, 0}, {4, 4}, 1), 12 + pi) && encloses(rounded_polygon(corners, 1), 12 + pi)));
  CHECK((encloses(polygon(corners), 16) && encloses(regular_polygon({0, 0}, 1, 4, degrees(45)), 2)));
  CHECK((encloses(slot({0, 0}, {3, 0}, 2), 6 + pi) && encloses(fillet_corners(square, 1), 12 + pi)));
  CHECK((encloses(fillet_corner(square, 0, 2), 12 + pi) && encloses(chamfer_corner(square, 1, 2), 14)));

  const auto moves = [](const auto& shape) {
    const auto top = [](const auto& image) { return Vec2(bounds(image).max()); };
    CHECK((near(top(translated(shape, {1, 2})), Vec2(5, 6)) && near(top(mirrored(shape, {1, 0})), Vec2(0, 4))));
    CHECK(near(top(rotated(shape, degrees(90))), Vec2(0, 4)));
    CHECK(near(top(rotated(shape, {4, 4}, degrees(180))), Vec2(8, 8)));
    CHECK((near(top(scaled(shape, 2, {2, 2})), Vec2(6, 6)) && near(top(scaled(shape, {2, 3})), Vec2(8, 12))));
    CHECK(near(top(transformed(shape, Transform2::Identity())), Vec2(4, 4)));
  };
  moves(square);
  moves(Profile(square));
  CHECK(near(linear_pattern(square, {5, 0}, 3).back().start(), linear_pattern(Vec2(0, 0), {5, 0}, 3).back()));
  CHECK(near(circular_pattern(square, {1, 0}, 3, degrees(180)).back().start(), Vec2(2, 0)));
  CHECK(near(circular_pattern(Vec2(1, 0), {0, 0}, 4).back(), Vec2(0, -1)));
}

TEST_CASE("1.0: profiles") {
  const Profile washer = Profile(rectangle({-2, -2}, {2, 2}), {circle({0, 0}, 1)}).on(xz_plane());
  const Region& region = washer.regions().at(0);
  CHECK((region.outer.is_closed() && region.holes.size() == 1 && !washer.empty() && Profile().empty()));
  CHECK((near(area(Profile(contours(washer), washer.tolerance())), 16 - pi) && washer.frame().z().y() == -1));
  CHECK((near(centroid(washer), Vec2(0, 0)) && !contains(washer, {0, 0})));

  const Profile a(rectangle({0, 0}, {2, 2}));
  const Profile b(rectangle({1, 0}, {3, 2}));
  const std::vector<Path> both{contours(a)[0], contours(b)[0]};
  CHECK((near(area(fill(both, FillRule::even_odd)), 4) && near(area(fill(both, FillRule::non_zero, {})), 6)));
  CHECK(near(area(unite(a, b)) + area(unite({a, b})) + area(a + b), 18));
  CHECK(near(area(subtract(a, b)) + area(a - b) + area(intersect(a, b)) + area(a & b) + area(exclusive_or(a, b)), 12));
  Profile changed = a;
  CHECK(((((changed += b) -= a) &= a).empty()));
  CHECK(near(area(offset(a, 1, OffsetOptions{.join = Join::sharp, .mitre_limit = 2, .accuracy = 1e-4})), 16));
  const StrokeOptions pen{.join = Join::bevel, .cap = Cap::square, .mitre_limit = 2, .accuracy = 1e-4};
  CHECK(near(area(stroke(Path({0, 0}).line_to({3, 0}), 1, pen)), 4));
  CHECK((distinct(Cap::butt, Cap::round) && Join::round != Join::bevel));
}

}  // namespace release_1_0
