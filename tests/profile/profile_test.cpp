#include <brep/profile/profile.hpp>
#include <numbers>

#include "support/catch.hpp"

using namespace brep;
using namespace brep::test;

namespace {

Profile drawn(std::string_view data) { return Profile(parse_path_data(data)); }

}  // namespace

TEST_CASE("Contours nest into regions, holes and islands, whichever way they run") {
  const Profile profile = drawn("M4 4h2v2h-2z M0 0v10h10v-10z M2 2h6v6h-6z M20 0h1v1h-1z");
  REQUIRE(profile.regions().size() == 3);
  CHECK(signed_area(profile.regions()[0].outer) == 4);
  CHECK(signed_area(profile.regions()[1].outer) == 100);
  REQUIRE(profile.regions()[1].holes.size() == 1);
  CHECK(signed_area(profile.regions()[1].holes[0]) == -36);
  CHECK(area(profile) == 69);
  CHECK(contains(profile, {5, 5}));
  CHECK_FALSE(contains(profile, {3, 4}));
}

TEST_CASE("A contour keeps its start, its tags and its segments' numbers") {
  const Path clockwise = Path({1, 1}).line_to({1, 1}).line_to({1, 3}).tag("left").line_to({4, 1}).close();
  const Profile profile(clockwise);
  const Path& outer = profile.regions()[0].outer;
  CHECK(outer.start() == Vec2(1, 1));
  REQUIRE(outer.segments().size() == 3);
  CHECK(outer.segments()[0].number() == 3);
  CHECK(outer.segments()[2].number() == 1);
  CHECK(outer.segments()[2].tag() == "left");
}

TEST_CASE("One closed arc or cubic is a contour, and so are two segments") {
  constexpr double pi = std::numbers::pi;
  CHECK_THAT(area(Profile(Path({3, 1}).arc_around({1, 1}, degrees(-360)))), WithinRel(4 * pi, 1e-14));
  CHECK_THAT(area(drawn("M0 0C10 0 0 10 0 0")), WithinRel(15, 1e-14));
  CHECK_THAT(area(drawn("M-3 0A3 2 0 0 0 3 0A3 2 0 0 0-3 0")), WithinRel(6 * pi, 1e-14));
  const Profile half_disc = drawn("M1 0A1 1 0 0 1-1 0z");
  CHECK_THAT(centroid(half_disc).y(), WithinRel(4 / (3 * pi), 1e-13));
  CHECK_THAT(bounds(half_disc).max().y(), WithinRel(1, 1e-14));
}

TEST_CASE("A straight cubic becomes a line") {
  CHECK(drawn("M0 0C1 0 2 0 4 0L0 3z").regions()[0].outer.segments()[0].kind() == SegmentKind::line);
}

TEST_CASE("An open or crossing contour is refused with the point") {
  CHECK(refuses([] { drawn("M0 0H4V3"); }, ErrorCode::open_contour, "(4, 3)"));
  const std::optional<Error> error = error_of([] { drawn("M0 0L4 2V0L0 2z"); });
  REQUIRE(error);
  CHECK(error->code() == ErrorCode::self_intersection);
  CHECK((*error->point() - Vec3(2, 1, 0)).norm() < 1e-6);
  CHECK(refuses([] { drawn("M0 0C20 10-10 10 10 0z"); }, ErrorCode::self_intersection));
}

TEST_CASE("A contour that crosses one that is not next around it is refused") {
  const std::string nest = "M0 0h20v20h-20z M2 2h16v16h-16z M4 4h5v12h-5z M11 4h5v12h-5z M12 6h3v8h-3z";
  CHECK(drawn(nest + "M5 9h2v1h-2z").regions().size() == 3);
  for (const char* stray : {"M5 9h8v1h-8z", "M5 9h-9v1h9z", "M1 9h12v1h-12z", "M-1 9h4v1h-4z"})
    CHECK(refuses([&] { drawn(nest + stray); }, ErrorCode::self_intersection));
}

TEST_CASE("A hole outside the outline is refused") {
  const std::vector<Path> paths = parse_path_data("M0 0h4v4h-4z M5 0h1v1h-1z");
  CHECK(refuses([&] { Profile(paths[0], {paths[1]}); }, ErrorCode::precondition, "not inside"));
}
