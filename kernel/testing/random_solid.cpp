#include <brep/model/extrude.hpp>
#include <brep/model/revolve.hpp>
#include <brep/model/transform.hpp>
#include <brep/testing/random.hpp>

#include "core/arguments.hpp"
#include "core/math.hpp"
#include "testing/dice.hpp"

namespace brep::detail {
namespace {

/// A contour that every ray from `centre` meets once, between 0.5 and 1.1 times `radius`. So it cannot cross itself,
/// or another that keeps clear of that band.
Path random_star(Dice& dice, const Vec2& centre, double radius, bool curved) {
  const std::size_t sides = 5 + dice.below(5);
  const double phase = dice.between(0, two_pi);
  const auto at = [&](double place, double low, double high) {
    const double angle = phase + two_pi * place / static_cast<double>(sides);
    return Vec2(centre + radius * dice.between(low, high) * Vec2(std::cos(angle), std::sin(angle)));
  };
  Path path(at(0, 0.8, 1));
  for (std::size_t side = 0; side < sides; ++side) {
    const auto place = static_cast<double>(side);
    const Vec2 start = path.end();
    const Vec2 end = side + 1 == sides ? path.start() : at(place + 1, 0.8, 1);
    const std::size_t kind = curved ? dice.below(3) : 0;
    if (kind == 0) path.line_to(end);
    if (kind == 1) path.arc_through((start + end) / 2 + (dice.one_in(2) ? 0.1 : -0.1) * left_of(end - start), end);
    if (kind == 2) {
      const Vec2 control = at(place + 1.0 / 3, 0.65, 1.1);
      path.cubic_to(control, at(place + 2.0 / 3, 0.65, 1.1), end);
    }
  }
  return path;
}

/// It lies where x > 0, so that it can be revolved.
Profile random_profile(Dice& dice, int holes, bool curved) {
  const int columns = static_cast<int>(std::ceil(std::sqrt(holes)));
  const double radius = 4.0 * (columns + 1);
  const Vec2 centre(1.5 * radius, 0);
  std::vector<Path> contours{random_star(dice, centre, radius, curved)};
  for (int hole = 0; hole < holes; ++hole) {
    const Eigen::Vector2i cell(hole % columns, hole / columns);
    const Vec2 offset = 2.5 * (cell.cast<double>().array() - (columns - 1) / 2.0);
    contours.push_back(random_star(dice, centre + offset, 1, curved));
  }
  return Profile(std::move(contours));
}

}  // namespace
}  // namespace brep::detail

brep::Solid brep::testing::random_solid(const RandomSolidOptions& options) {
  detail::Dice dice(options.seed);
  const int genus = options.genus.value_or(static_cast<int>(dice.below(4)));
  detail::require_count("random_solid", "the genus", genus, 0);
  const auto upward = [&] { return Vec3{dice.between(-3, 3), dice.between(-3, 3), dice.between(2, 8)}; };
  const Profile profile = detail::random_profile(dice, genus, options.curved);
  Solid solid =
      options.curved && dice.one_in(3) ? revolve(profile, degrees(dice.between(20, 300))) : extrude(profile, upward());
  const Vec3 axis = upward();
  solid = rotated(solid, axis, degrees(dice.between(0, 360)));
  return translated(solid, upward());
}
