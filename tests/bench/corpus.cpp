// The real STEP files beside the checkout. Each row is the geometric mean over them.
#include <algorithm>
#include <brep/io/files.hpp>
#include <brep/io/step_reader.hpp>
#include <brep/mesh/tessellate.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/measure.hpp>

#include "bench/open_cascade.hpp"

namespace brep::bench {
namespace {

using Paths = std::vector<std::filesystem::path>;

constexpr double chord_share = 1e-3;

// `work(path, meter)` gives a positive answer for one file.
template <class Work>
Workload over_files(const Paths& paths, Work work) {
  return [=](Meter& meter) {
    std::vector<Meter> each(paths.size());
    double logarithms = 0;
    for (std::size_t i = 0; i < paths.size(); ++i) logarithms += std::log(work(paths[i], each[i]));
    meter.geometric_mean(each);
    return std::exp(logarithms / static_cast<double>(paths.size()));
  };
}

double chord_for(const std::filesystem::path& path) {
  return chord_share * bounds(combined(read(path))).diagonal().norm();
}

double our_reading(const std::filesystem::path& path, Meter& meter) {
  StepModel model;
  meter.seconds([&] { model = read_step(path); });
  double sum = 0;
  for (const NamedSolid& part : model.parts) sum += volume(part.solid);
  return sum;
}

double peer_reading(const std::filesystem::path& path, Meter& meter) {
  TopoDS_Shape shape;
  meter.seconds([&] { shape = peer_read(path); });
  return peer_volume(peer_solids(shape));
}

double our_facets(const std::filesystem::path& path, Meter& meter) {
  const double chord = chord_for(path);
  const StepModel model = read_step(path);
  std::size_t triangles = 0;
  meter.seconds([&] {
    for (const NamedSolid& part : model.parts)
      triangles += tessellate(part.solid, {.chord = chord, .angle = radians(facet_angle)}).triangles.size();
  });
  return static_cast<double>(triangles);
}

double peer_facets(const std::filesystem::path& path, Meter& meter) {
  const double chord = chord_for(path);
  const TopoDS_Shape shape = peer_solids(peer_read(path));
  double triangles = 0;
  meter.seconds([&] { triangles = peer_triangles(shape, chord); });
  return triangles;
}

}  // namespace

std::vector<Row> corpus_rows() {
  Paths paths;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(BREP_SHARED_DIR "/corpus/step", absent)) {
    if (entry.path().extension() != ".tsv") paths.push_back(entry.path());
  }
  if (paths.empty()) return {};
  std::ranges::sort(paths);
  return {{"corpus-read", 10, over_files(paths, our_reading), open_cascade(over_files(paths, peer_reading)),
           within(1e-4), 2},
          {"corpus-tessellate", 5, over_files(paths, our_facets), open_cascade(over_files(paths, peer_facets)),
           few_enough_triangles, 2}};
}

}  // namespace brep::bench
