#include <brep/topology/census.hpp>

#include "core/message.hpp"

namespace brep {

Census census(const Solid& solid) {
  const detail::Store& store = detail::Access::store(solid);
  Census counts{.vertices = store.vertices.living,
                .edges = store.edges.living,
                .faces = store.faces.living,
                .rings = std::int64_t{store.loops.living} - store.faces.living,
                .shells = store.shells.living};
  counts.genus = counts.shells - (counts.vertices - counts.edges + counts.faces - counts.rings) / 2;
  return counts;
}

std::string to_string(const Census& counts) {
  return detail::message('V', counts.vertices, " E", counts.edges, " F", counts.faces, " R", counts.rings, " S",
                         counts.shells, " G", counts.genus);
}

std::string formula(const Census& counts) {
  const bool holds = counts.vertices - counts.edges + counts.faces - counts.rings == 2 * (counts.shells - counts.genus);
  return detail::message(counts.vertices, " - ", counts.edges, " + ", counts.faces, " - ", counts.rings,
                         holds ? " = " : " != ", "2 (", counts.shells, " - ", counts.genus, ')');
}

}  // namespace brep
