#include <brep/core/frame.hpp>

#include "support/catch.hpp"

TEST_CASE("a frame has unit axes, however short those that it was given") {
  CHECK_THAT(brep::Frame({0, 0, 0}, {0, 0, 1e-161}).z().z(), brep::test::WithinAbs(1, 1e-15));
}

TEST_CASE("a frame hardly turns when its z leaves a world axis") {
  using brep::Vec3;
  for (int way = 0; way < 6; ++way) {
    const Vec3 axis = (way < 3 ? 1 : -1) * Vec3::Unit(way % 3);
    for (const Vec3& nudge : {Vec3(1e-9, 0, 0), Vec3(0, 1e-9, 0), Vec3(0.02, -0.01, 0.03)})
      CHECK((brep::Frame({0, 0, 0}, axis + nudge).x() - Vec3::Unit(way % 3 == 0 ? 1 : 0)).norm() < 0.05);
  }
}
