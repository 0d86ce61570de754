#include <brep/model/swept_solid.hpp>

#include "topology/provenance.hpp"

namespace brep {

SweptSolid::SweptSolid(Solid solid, double deviation) : Solid(std::move(solid)) {
  detail::raise_deviation(*this, deviation);
}

}  // namespace brep
