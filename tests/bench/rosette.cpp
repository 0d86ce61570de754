// The rosette of size n is n cubics around a circle of radius n, which bulge out and in by turns, swept 10 high.
#include <unistd.h>

#include <brep/io/step.hpp>
#include <brep/io/step_reader.hpp>
#include <brep/mesh/tessellate.hpp>
#include <brep/model/extrude.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/validate.hpp>

#include "bench/open_cascade.hpp"

namespace brep::bench {
namespace {

constexpr double rosette_height = 10;
constexpr double chord = 0.01;

// Three for each cubic: its start and its inner points.
using ControlPoints = std::vector<Vec2>;

ControlPoints rosette_points(int size) {
  ControlPoints points;
  for (int i = 0; i < size; ++i) {
    for (const double step : {0.0, 0.3, 0.7}) {
      const double radius = size + (step == 0 ? 0 : (i % 2 == 0 ? 2 : -2));
      const double angle = 2 * std::numbers::pi * (i + step) / size;
      points.emplace_back(radius * std::cos(angle), radius * std::sin(angle));
    }
  }
  return points;
}

Solid our_rosette(const ControlPoints& points) {
  Path path(points[0]);
  for (std::size_t i = 0; i < points.size(); i += 3)
    path.cubic_to(points[i + 1], points[i + 2], points[(i + 3) % points.size()]);
  return extrude(Profile(std::move(path)), rosette_height);
}

// With shared vertices and no search for them, which is the peer's fastest way.
TopoDS_Shape peer_rosette(const ControlPoints& points) {
  const auto point = [&](std::size_t i) {
    return gp_Pnt(points[i % points.size()].x(), points[i % points.size()].y(), 0);
  };
  std::vector<TopoDS_Vertex> corners;
  for (std::size_t i = 0; i < points.size(); i += 3) corners.push_back(BRepBuilderAPI_MakeVertex(point(i)));
  const BRep_Builder builder;
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    TColgp_Array1OfPnt poles(0, 3);
    for (int k = 0; k < 4; ++k) poles(k) = point(3 * i + static_cast<std::size_t>(k));
    const opencascade::handle<Geom_Curve> curve = new Geom_BezierCurve(poles);
    builder.Add(wire, BRepBuilderAPI_MakeEdge(curve, corners[i], corners[(i + 1) % corners.size()], 0, 1));
  }
  return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(gp_Pln(), wire), gp_Vec(0, 0, rosette_height));
}

// `measure` is one of the Meter's.
template <class Measure>
Row building_row(std::string name, double target, int size, int repetitions, Measure measure) {
  const ControlPoints points = rosette_points(size);
  const auto ours = [=](Meter& meter) {
    Solid solid;
    measure(meter, [&] { solid = our_rosette(points); });
    return volume(solid);
  };
  const auto peer = [=](Meter& meter) {
    TopoDS_Shape shape;
    measure(meter, [&] { shape = peer_rosette(points); });
    return peer_volume(shape);
  };
  return {std::move(name), target, ours, open_cascade(peer), within(1e-6), repetitions};
}

// Each side's work takes a new rosette of size 1000 and gives its answer.
template <class Ours, class Theirs>
Row query_row(std::string name, double target, Ours our_work, Theirs peer_work, Agreement agree = within(1e-6)) {
  const auto timed = [](auto build, auto work) {
    return [=](Meter& meter) {
      const auto solid = build(rosette_points(1000));
      double answer = 0;
      meter.seconds([&] { answer = work(solid); });
      return answer;
    };
  };
  return {std::move(name), target, timed(our_rosette, our_work), open_cascade(timed(peer_rosette, peer_work)),
          std::move(agree)};
}

double peer_inertia(const TopoDS_Shape& shape) {
  GProp_GProps mass;
  BRepGProp::VolumeProperties(shape, mass, 1e-9);
  return mass.MatrixOfInertia()(3, 3);
}

std::filesystem::path scratch_step_file() {
  return std::filesystem::temp_directory_path() / ("brep-bench-" + std::to_string(getpid()) + ".step");
}

void peer_write(const TopoDS_Shape& shape, const std::filesystem::path& path) {
  STEPControl_Writer writer;
  writer.Transfer(shape, STEPControl_AsIs);
  writer.Write(path.c_str());
}

// Both files are judged by the volume that the peer reads from them.
Row step_write_row() {
  const std::filesystem::path path = scratch_step_file();
  const auto volume_in_file = [path] {
    const TopoDS_Shape shape = peer_read(path);
    std::filesystem::remove(path);
    return peer_volume(shape);
  };
  const auto ours = [=](Meter& meter) {
    const Solid solid = our_rosette(rosette_points(1000));
    meter.seconds([&] { write_step(solid, path); });
    return volume_in_file();
  };
  const auto peer = [=](Meter& meter) {
    const TopoDS_Shape shape = peer_rosette(rosette_points(1000));
    meter.seconds([&] { peer_write(shape, path); });
    return volume_in_file();
  };
  return {"step-write", 20, ours, open_cascade(peer), within(1e-6), 3};
}

// Both read the peer's file.
Row step_read_row() {
  const auto timed = [](auto read, auto measure) {
    return [=](Meter& meter) {
      const std::filesystem::path path = scratch_step_file();
      peer_write(peer_rosette(rosette_points(1000)), path);
      decltype(read(path)) result;
      meter.seconds([&] { result = read(path); });
      std::filesystem::remove(path);
      return measure(result);
    };
  };
  const auto ours = timed([](const std::filesystem::path& path) { return read_step(path); },
                          [](const StepModel& model) { return volume(model.parts.at(0).solid); });
  return {"step-read", 30, ours, open_cascade(timed(peer_read, peer_volume)), within(1e-6), 3};
}

}  // namespace

std::vector<Row> rosette_rows() {
  const auto seconds = [](Meter& meter, const auto& work) { meter.seconds(work); };
  const auto bytes = [](Meter& meter, const auto& work) { meter.bytes(work); };
  return {building_row("extrude-12", 10, 12, 200, seconds),
          building_row("extrude-1000", 10, 1000, 10, seconds),
          building_row("memory", 3, 1000, 1, bytes),
          query_row(
              "validate", 30, [](const Solid& solid) { return validate(solid, Validity::geometric).valid(); },
              [](const TopoDS_Shape& shape) { return BRepCheck_Analyzer(shape).IsValid(); },
              [](double ours, double peer) { return ours == 1 && peer == 1; }),
          query_row(
              "mass", 100, [](const Solid& solid) { return mass_properties(solid).inertia(2, 2); }, peer_inertia),
          query_row(
              "tessellate", 100,
              [](const Solid& solid) {
                return static_cast<double>(
                    tessellate(solid, {.chord = chord, .angle = radians(facet_angle)}).triangles.size());
              },
              [](const TopoDS_Shape& shape) { return peer_triangles(shape, chord); }, few_enough_triangles),
          step_write_row(),
          step_read_row()};
}

}  // namespace brep::bench
