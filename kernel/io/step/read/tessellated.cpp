#include "io/step/read/tessellated.hpp"

#include "core/arguments.hpp"
#include "mesh/polygons/welder.hpp"

namespace brep::detail {
namespace {

bool is_tessellated_body(StepEntity item) {
  return item.type() == "TESSELLATED_SOLID" || item.type() == "TESSELLATED_SHELL";
}

bool has_triangles(StepEntity item) {
  return item.type().ends_with("TRIANGULATED_FACE") || item.type().ends_with("TRIANGULATED_SURFACE_SET");
}

/// A face has a link to its exact twin before these, and a set has none.
struct TriangleLists {
  explicit TriangleLists(StepEntity item)
      : first(item.type().ends_with("_FACE") ? 5 : 4),
        point_numbers(item[first]),
        strips(item[first + 1]),
        fans(item.type().starts_with("COMPLEX_") ? std::optional(item[first + 2]) : std::nullopt) {}

  std::size_t first;
  StepValue point_numbers;  // In the list of coordinates. If there are none, the triangles count in that directly.
  StepValue strips;         // A triangle is a strip of three.
  std::optional<StepValue> fans;
};

std::size_t length_of(StepValue list) { return list.is_unset() ? 0 : list.size(); }

template <class Visit>
void for_each_triangulated(StepEntity item, const Visit& visit) {
  if (!is_tessellated_body(item)) return visit(item);
  for (const StepValue member : item[1].items()) {
    const StepEntity part = member.entity();
    if (part.is_kind_of("_EDGE") || part.is_kind_of("_VERTEX")) continue;
    if (!has_triangles(part)) part.refuse(ErrorCode::unsupported, "it is not a kind of tessellated face that is read");
    visit(part);
  }
}

void add_triangles(StepEntity face, const StepUnits& units, Welder& welder, IndexedMesh& mesh) {
  if (face.type().starts_with("CUBIC_")) face.refuse(ErrorCode::unsupported, "curved triangles are not read");
  const StepValue coordinates = face[1].entity()[2];
  const TriangleLists lists(face);
  const auto numbered = [&](StepValue list, StepValue number) {
    if (number.integer() < 1 || static_cast<std::size_t>(number.integer()) > list.size())
      face.refuse(ErrorCode::bad_file, "there is no point ", number.integer(), ": it has ", list.size(),
                  ", numbered from 1");
    return list[static_cast<std::size_t>(number.integer() - 1)];
  };
  const auto vertex = [&](StepValue number) {
    const StepValue xyz =
        numbered(coordinates, length_of(lists.point_numbers) > 0 ? numbered(lists.point_numbers, number) : number);
    const Vec3 point = units.length * Vec3{xyz[0].number(), xyz[1].number(), xyz[2].number()};
    if (!all_numbers(point)) face.refuse(ErrorCode::bad_file, "a coordinate is not finite");
    return welder.number(point);
  };
  const auto add = [&](StepValue runs, bool are_fans) {
    for (std::size_t r = 0; r < length_of(runs); ++r) {
      const StepValue run = runs[r];
      for (std::size_t i = 0; i + 2 < run.size(); ++i) {
        const std::size_t odd = are_fans ? 0 : i % 2;
        const std::vector<MeshIndex> corners{vertex(run[are_fans ? 0 : i]), vertex(run[i + 1 + odd]),
                                             vertex(run[i + 2 - odd])};
        // A strip turns a corner by repeating a point.
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
          mesh.faces.push_back(corners);
      }
    }
  };
  add(lists.strips, false);
  if (lists.fans) add(*lists.fans, true);
}

}  // namespace

bool is_tessellated(StepEntity item) { return is_tessellated_body(item) || has_triangles(item); }

bool has_exact_twin(StepEntity item) {
  if (is_tessellated_body(item)) return item[2].is_reference();
  return item.type().ends_with("_FACE") && item[4].is_reference();
}

std::size_t triangle_count(StepEntity item) {
  std::size_t count = 0;
  const auto add = [&](StepValue runs) {
    for (std::size_t r = 0; r < length_of(runs); ++r) count += std::max<std::size_t>(runs[r].size(), 3) - 2;
  };
  for_each_triangulated(item, [&](StepEntity face) {
    const TriangleLists lists(face);
    if (count > most_step_faces) return;
    add(lists.strips);
    if (lists.fans) add(*lists.fans);
  });
  return count;
}

IndexedMesh step_mesh(StepEntity item, const StepUnits& units) {
  Welder welder;
  IndexedMesh mesh;
  for_each_triangulated(item, [&](StepEntity face) { add_triangles(face, units, welder, mesh); });
  mesh.points = std::move(welder).points();
  return mesh;
}

}  // namespace brep::detail
