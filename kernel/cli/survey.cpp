// What goes into the report on a solid.
#include <brep/query/mass.hpp>
#include <brep/query/measure.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>

#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace brep::cli {

Report report_on(const Solid& solid) {
  const Census counts = census(solid);
  Report report{.shells = counts.shells,
                .vertices = counts.vertices,
                .edges = counts.edges,
                .faces = counts.faces,
                .rings = counts.rings,
                .genus = counts.genus,
                .free_edges = 0};
  for (const Problem& problem : validate(solid, {.progress = terminal_progress()}).problems) {
    report.problems.emplace_back(problem.code, problem.message, problem.point, problem.entities);
  }
  try {
    const MassProperties mass = mass_properties(solid);
    report.volume = mass.volume;
    report.area = mass.area;
    if (mass.volume != 0) report.centroid = mass.centroid;
    report.bounds = bounds(solid);
    report.solids = counts.shells == 1
                        ? 1
                        : std::ranges::count_if(shells(solid), [&](Shell shell) { return volume(solid, shell) > 0; });
  } catch (const Error& error) {
    // A face that bounds no region has no measure. The validator will have said so.
    if (report.problems.empty()) report.problems.push_back(error);
  }
  report.valid = report.problems.empty();
  return report;
}

}  // namespace brep::cli
