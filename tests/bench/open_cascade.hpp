#pragma once

// These define a macro Handle, which would break our headers, so this comes after them.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BezierCurve.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <Standard_Version.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shape.hxx>
#include <gp_Pln.hxx>

#include <filesystem>

#include "bench/row.hpp"

namespace brep::bench {

inline std::vector<Peer> open_cascade(Workload workload) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  return {{"Open CASCADE " OCC_VERSION_COMPLETE, std::move(workload)}};
}

inline double peer_volume(const TopoDS_Shape& shape) {
  GProp_GProps mass;
  BRepGProp::VolumeProperties(shape, mass);
  return mass.Mass();
}

inline TopoDS_Shape peer_read(const std::filesystem::path& path) {
  STEPControl_Reader reader;
  reader.ReadFile(path.c_str());
  reader.TransferRoots();
  return reader.OneShape();
}

/// Without loose faces and curves.
inline TopoDS_Shape peer_solids(const TopoDS_Shape& shape) {
  const BRep_Builder builder;
  TopoDS_Compound solids;
  builder.MakeCompound(solids);
  for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) builder.Add(solids, solid.Current());
  return solids;
}

/// In radians, for both sides.
inline constexpr double facet_angle = 0.5;

inline double peer_triangles(const TopoDS_Shape& shape, double chord) {
  const BRepMesh_IncrementalMesh mesher(shape, chord, false, facet_angle, false);
  int triangles = 0;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
    TopLoc_Location location;
    const auto& facets = BRep_Tool::Triangulation(TopoDS::Face(face.Current()), location);
    triangles += facets ? facets->NbTriangles() : 0;
  }
  return triangles;
}

inline bool few_enough_triangles(double ours, double peer) { return ours <= 1.5 * peer; }

}  // namespace brep::bench
