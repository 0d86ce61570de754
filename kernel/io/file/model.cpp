#include <brep/io/model.hpp>
#include <brep/model/transform.hpp>

#include "topology/assemble.hpp"

namespace brep {

Solid combined(Model model) {
  for (NamedSolid& part : model.parts) {
    const Transform placement = part.placement.to_world();
    if (placement.matrix() != Mat4::Identity()) part.solid = transformed(std::move(part.solid), placement);
  }
  if (model.parts.size() == 1) return std::move(model.parts[0].solid);
  Solid all;
  for (const NamedSolid& part : model.parts) detail::append(all, part.solid);
  return all;
}

}  // namespace brep
