#include <brep/mesh/tessellate.hpp>
#include <brep/model/shell.hpp>
#include <brep/query/edge_join.hpp>
#include <brep/query/locate.hpp>
#include <brep/query/measure.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>
#include <random>
#include <ranges>

#include "cases/case_model.hpp"
#include "core/message.hpp"
#include "query/solid_index.hpp"
#include "shells/random/shell_cases.hpp"
#include "support/mesh_checks.hpp"

namespace brep::test {
namespace {

using detail::message;

// Away from the corners that stay sharp, a wall is the points within its thickness of the faces that have one.
class WallByDistance {
 public:
  WallByDistance(const Solid& solid, const std::vector<Face>& open, double thickness, bool outward)
      : solid_(solid), open_(open), thickness_(thickness), outward_(outward) {
    for (const Edge edge : edges(solid)) {
      const EdgeJoin join = edge_join(solid, edge);
      const bool opens =
          join.convexity != Convexity::smooth && join.convexity != (outward ? Convexity::concave : Convexity::convex);
      const auto open_sides = std::ranges::count_if(faces(solid, edge), [&](Face face) { return is_open(face); });
      double reach = 0;
      if (opens) reach = 1 / std::sin(join.dihedral.radians() / 2);
      if (open_sides == 1) reach = 1 / std::abs(std::sin(join.dihedral.radians()));
      if (join.convexity == Convexity::mixed) reach = detail::infinity;
      const bool flat =
          std::ranges::all_of(faces(solid, edge), [&](Face face) { return detail::is_planar(solid, face); });
      if (reach > 0) corners_.emplace_back(detail::arc_of(solid, edge), (flat ? 1.5 : 3) * reach * thickness);
    }
  }

  /// Nothing where distances do not tell.
  std::optional<bool> holds(const Vec3& point) const {
    const double doubt = 1e-4 * thickness_;
    const BoundaryPoint nearest = nearest_point(solid_, point);
    if (nearest.distance < doubt) return std::nullopt;
    if ((locate(solid_, point) == Location::inside) == outward_) return false;
    const bool near_corner = std::ranges::any_of(
        corners_, [&](const auto& corner) { return corner.first.distance(point) <= corner.second; });
    if (open_.empty() && nearest.distance < thickness_ - doubt) return true;
    if (near_corner) return std::nullopt;
    if (!is_open(nearest.face) && nearest.distance < thickness_ - doubt) return true;
    for (const Face face : faces(solid_)) {
      const detail::FaceShape& shape = detail::shape_of(solid_, face);
      if (!is_open(face) && shape.nearest(point, thickness_ + doubt)) return std::nullopt;
      const auto is_apex = [&](Vertex vertex) {
        return shape.chart().apex_at(solid_.point(vertex), doubt).has_value();
      };
      if (face == nearest.face && std::ranges::any_of(vertices(solid_, face), is_apex)) return std::nullopt;
    }
    return false;
  }

 private:
  bool is_open(Face face) const { return std::ranges::count(open_, face) > 0; }

  const Solid& solid_;
  const std::vector<Face>& open_;
  double thickness_;
  bool outward_;
  std::vector<std::pair<detail::Arc, double>> corners_;
};

// Points anywhere, and points just on each side of where a wall should end.
std::vector<Vec3> trial_points(const Solid& solid, double distance) {
  std::mt19937 random(1);
  const Box3 box = detail::grown(bounds(solid), std::max(0.0, 1.5 * distance));
  std::vector<Vec3> points(60);
  for (Vec3& point : points) {
    for (int i = 0; i < 3; ++i)
      point[i] = box.min()[i] + box.sizes()[i] * static_cast<double>(random() % 10007) / 10007;
  }
  for (const Face face : faces(solid) | std::views::take(40)) {
    const detail::FaceShape& shape = detail::shape_of(solid, face);
    const detail::Foot foot = shape.inner_foot(1);
    for (const double share : {0.999, 1.001}) points.emplace_back(foot.point + share * distance * shape.outward(foot));
  }
  return points;
}

std::string fault_of(const Solid& solid, const std::vector<Face>& open, double thickness, bool outward,
                     const Solid& result) {
  if (const Validation validation = validate(result); !validation.valid()) return validation.problems[0].message;
  const WallByDistance wall(solid, open, thickness, outward);
  for (const Vec3& point : trial_points(solid, outward ? thickness : -thickness)) {
    const std::optional<bool> expected = wall.holds(point);
    if (expected && *expected != (locate(result, point) == Location::inside))
      return message("the point ", point, *expected ? " is missing" : " is extra");
  }
  for (const Face face : faces(result) | std::views::take(80)) {
    const Vec3 point = detail::shape_of(result, face).inner_foot().point;
    if (open.empty() && !solid.contains(face) && nearest_point(solid, point).distance < 0.99999 * thickness)
      return message("the wall is too thin at ", point);
  }
  return tessellation_fault(result, bounds(result).sizes().norm() / 200);
}

}  // namespace

Judgement judge_shell(const nlohmann::json& model) {
  const Solid solid = build_model(model.at("of"));
  std::vector<Face> open;
  for (const nlohmann::json& point : model.at("open"))
    open.push_back(nearest_point(solid, Vec3(point.get<std::array<double, 3>>().data())).face);
  double thickness = model.at("thickness");
  const bool outward = model.contains("outward");
  const auto build = [&] {
    return shell(solid, open, thickness, {.side = outward ? WallSide::outside : WallSide::inside});
  };
  Solid result;
  try {
    result = build();
  } catch (const Error& error) {
    const std::string text = error.what();
    if (error.code() != ErrorCode::does_not_fit || text.find("fits is ") == std::string::npos)
      return {Outcome::refused, text, model};
    thickness = std::stod(text.substr(text.rfind(' ')));
    try {
      result = build();
    } catch (const Error& again) {
      return {Outcome::refused, again.what(), model};
    }
  }
  try {
    const std::string fault = fault_of(solid, open, thickness, outward, result);
    return {fault.empty() ? Outcome::right : Outcome::wrong, fault, model};
  } catch (const Error& error) {
    return {Outcome::wrong, error.what(), model};
  }
}

}  // namespace brep::test
