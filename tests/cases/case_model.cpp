#include "cases/case_model.hpp"

#include <brep/model/blend.hpp>
#include <brep/model/boolean.hpp>
#include <brep/model/extrude.hpp>
#include <brep/model/loft.hpp>
#include <brep/model/pipe.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/revolve.hpp>
#include <brep/model/shell.hpp>
#include <brep/model/transform.hpp>
#include <brep/query/locate.hpp>
#include <brep/query/select.hpp>
#include <brep/topology/adjacency.hpp>
#include <filesystem>
#include <fstream>

namespace brep::test {
namespace {

using Json = nlohmann::json;

Vec3 vector_of(const Json& list) {
  return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

Profile profile_of(const Json& node) {
  return Profile(parse_path_data(node.at("profile").get_ref<const std::string&>()));
}

Solid build_extrude(const Json& node) {
  if (!node.contains("draft")) return extrude(profile_of(node), vector_of(node.at("by")));
  return extrude(profile_of(node), vector_of(node.at("by")), {.draft = degrees(node.at("draft"))});
}

Solid build_loft(const Json& node) {
  std::vector<LoftSection> sections;
  for (const Json& section : node.at("sections")) {
    sections.emplace_back(profile_of(section).on(Frame().at({0, 0, section.at("z").get<double>()})));
  }
  return loft(sections);
}

Solid build_pipe(const Json& node) {
  const std::vector<Path> paths = parse_path_data(node.at("path").get_ref<const std::string&>());
  if (paths.size() != 1) throw Error(ErrorCode::invalid_argument, "pipe: the path must be one subpath");
  return pipe(profile_of(node), Spine(paths[0], xz_plane()));
}

Solid build_move(const Json& node) {
  Solid solid = build_model(node.at("of"));
  if (node.contains("scale")) {
    const Json& scale = node["scale"];
    solid = scaled(std::move(solid), scale.is_array() ? vector_of(scale) : Vec3::Constant(scale.get<double>()));
  }
  if (node.contains("mirror")) solid = mirrored(std::move(solid), vector_of(node["mirror"]));
  if (node.contains("rotate"))
    solid = rotated(std::move(solid), vector_of(node["rotate"]), degrees(node["rotate"].at(3)));
  if (node.contains("by")) solid = translated(std::move(solid), vector_of(node["by"]));
  return solid;
}

Solid build_shell(const Json& node) {
  const Solid solid = build_model(node.at("of"));
  std::vector<Face> open;
  for (const Json& point : node.at("open")) open.push_back(nearest_point(solid, vector_of(point)).face);
  return shell(solid, open, node.at("thickness").get<double>());
}

Solid build_blend(const std::string& op, const Json& node) {
  Solid solid = build_model(node.at("of"));
  std::vector<Edge> chosen;
  if (node.at("edges").is_string()) {
    std::ranges::copy(edges(solid), std::back_inserter(chosen));
  } else {
    for (const Json& point : node["edges"]) chosen.push_back(edges(solid, nearest_to(vector_of(point))).at(0));
  }
  if (op == "fillet") return fillet(std::move(solid), chosen, node.at("radius").get<double>());
  return chamfer(std::move(solid), chosen, node.at("distance").get<double>());
}

Solid build_boolean(const std::string& op, const Json& operands) {
  Solid solid = build_model(operands.at(0));
  std::vector<Solid> others;
  for (std::size_t i = 1; i < operands.size(); ++i) others.push_back(build_model(operands[i]));
  if (op == "union") return std::move(solid) + others;
  return op == "subtract" ? std::move(solid) - others : std::move(solid) & others;
}

}  // namespace

Solid build_model(const Json& node) {
  const auto& op = node.at("op").get_ref<const std::string&>();
  const auto number = [&](const char* key) { return node.at(key).get<double>(); };
  if (op == "box") return box(vector_of(node.at("size")));
  if (op == "cylinder") return cylinder(number("radius"), number("height"));
  if (op == "cone") return cone(number("radius"), number("top_radius"), number("height"));
  if (op == "sphere") return sphere(number("radius"));
  if (op == "torus") return torus(number("radius"), number("tube_radius"));
  if (op == "extrude") return build_extrude(node);
  if (op == "revolve") return revolve(profile_of(node).on(xz_plane()), degrees(number("angle")));
  if (op == "loft") return build_loft(node);
  if (op == "pipe") return build_pipe(node);
  if (op == "union" || op == "subtract" || op == "intersect") return build_boolean(op, node.at("of"));
  if (op == "fillet" || op == "chamfer") return build_blend(op, node);
  if (op == "shell") return build_shell(node);
  if (op == "move") return build_move(node);
  throw Error(ErrorCode::unsupported, op + ": this operation is not supported");
}

std::vector<Json> read_cases(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw Error(ErrorCode::io, "cannot read " + path.string());
  std::vector<Json> cases;
  for (std::string line; std::getline(file, line);) {
    if (line.find_first_not_of(" \t\r") != std::string::npos) cases.push_back(Json::parse(line));
  }
  return cases;
}

}  // namespace brep::test
