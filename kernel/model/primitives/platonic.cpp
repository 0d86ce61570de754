// The faces of a Platonic solid look towards the corners of its dual, so two lists of corners describe both.
#include <brep/model/primitives.hpp>
#include <map>

#include "core/math.hpp"
#include "model/primitives/size.hpp"
#include "topology/assemble.hpp"
#include "topology/provenance.hpp"

namespace brep {
namespace {

// The points that come from `seeds` by changing signs and shifting the coordinates round, scaled to length 1.
std::vector<Vec3> signed_shifts(std::initializer_list<Vec3> seeds) {
  std::vector<Vec3> points;
  for (const Vec3& seed : seeds) {
    for (int variant = 0; variant < 24; ++variant) {
      Vec3 point;
      for (int i = 0; i < 3; ++i)
        point[(i + variant / 8) % 3] = ((variant >> i) % 2 == 0 ? 1 : -1) * seed[i] / seed.norm();
      if (std::ranges::find(points, point) == points.end()) points.push_back(point);
    }
  }
  return points;
}

struct CornersAndNormals {
  std::vector<Vec3> corners;
  std::vector<Vec3> normals;
};

CornersAndNormals platonic_directions(Platonic kind) {
  const double golden = std::numbers::phi;
  const std::vector<Vec3> six = signed_shifts({{1, 0, 0}});
  const std::vector<Vec3> eight = signed_shifts({{1, 1, 1}});
  const std::vector<Vec3> twelve = signed_shifts({{0, golden, 1}});
  const std::vector<Vec3> twenty = signed_shifts({{1, 1, 1}, {0, 1 / golden, golden}});
  switch (kind) {
    case Platonic::cube: return {eight, six};
    case Platonic::octahedron: return {six, eight};
    case Platonic::dodecahedron: return {twenty, twelve};
    case Platonic::icosahedron: return {twelve, twenty};
    case Platonic::tetrahedron: break;
  }
  CornersAndNormals halves;
  for (const Vec3& corner : eight) (corner.prod() > 0 ? halves.corners : halves.normals).push_back(corner);
  return halves;
}

// The corners that are furthest along the frame's z, counter-clockwise about it.
std::vector<std::uint32_t> corners_facing(const std::vector<Vec3>& corners, const Frame& frame) {
  const auto height = [&](const Vec3& corner) { return corner.dot(frame.z()); };
  const double top = height(std::ranges::max(corners, {}, height));
  std::vector<std::uint32_t> face;
  for (std::uint32_t i = 0; i < corners.size(); ++i) {
    if (height(corners[i]) > top - detail::rounding) face.push_back(i);
  }
  std::ranges::sort(face, {},
                    [&](std::uint32_t i) { return std::atan2(corners[i].dot(frame.y()), corners[i].dot(frame.x())); });
  return face;
}

}  // namespace

Solid platonic_solid(Platonic kind, double radius) {
  detail::require_size("platonic_solid", "radius", radius);
  const CornersAndNormals shape = platonic_directions(kind);
  detail::Assembly assembly;
  for (const Vec3& corner : shape.corners) assembly.add_vertex(radius * corner);
  std::map<std::pair<std::uint32_t, std::uint32_t>, detail::EdgePart> sides;
  for (std::uint32_t number = 0; number < shape.normals.size(); ++number) {
    const Frame frame(Vec3::Zero(), shape.normals[number]);
    const std::vector<std::uint32_t> face = corners_facing(shape.corners, frame);
    std::vector<detail::EdgeUse> uses;
    for (std::size_t i = 0; i < face.size(); ++i) {
      const std::uint32_t from = face[i];
      const std::uint32_t to = face[(i + 1) % face.size()];
      if (const auto known = sides.find({to, from}); known != sides.end()) {
        uses.push_back({known->second, Sense::reversed});
        continue;
      }
      const Name name(Role::side_edge, static_cast<std::uint32_t>(sides.size()));
      uses.push_back({assembly.add_edge(detail::VertexPart::added(from), detail::VertexPart::added(to), {}, name)});
      sides[{from, to}] = uses.back().edge;
    }
    assembly.add_loop(assembly.add_face({Plane{frame.at(radius * shape.corners[face[0]])}}, Name(Role::wall, number)),
                      uses);
  }
  Solid solid;
  detail::assemble(solid, assembly);
  return detail::as_checked(std::move(solid));
}

}  // namespace brep
