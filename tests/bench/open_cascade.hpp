#pragma once

#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <Standard_Version.hxx>
#include <TopoDS_Shape.hxx>

#include "bench/row.hpp"

namespace brep::bench {

inline std::vector<Peer> open_cascade(Workload workload) {
  return {{"Open CASCADE " OCC_VERSION_COMPLETE, std::move(workload)}};
}

inline double peer_volume(const TopoDS_Shape& shape) {
  GProp_GProps mass;
  BRepGProp::VolumeProperties(shape, mass);
  return mass.Mass();
}

}  // namespace brep::bench
