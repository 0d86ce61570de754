// What goes into the report on a solid.
#include <brep/model/transform.hpp>
#include <brep/query/mass.hpp>
#include <brep/query/measure.hpp>
#include <brep/query/validate.hpp>
#include <brep/topology/adjacency.hpp>

#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "core/message.hpp"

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

Report report_on(Model model) {
  if (model.parts.size() == 1) return report_on(combined(std::move(model)));
  Report sum = report_on(Solid());
  Vec3 moment = Vec3::Zero();
  for (NamedSolid& part : model.parts) {
    const Report report = report_on(transformed(std::move(part.solid), part.placement.to_world()));
    const auto add = [&](auto member) {
      sum.*member = sum.*member && report.*member ? std::optional(*(sum.*member) + *(report.*member)) : std::nullopt;
    };
    for (const auto count : {&Report::solids, &Report::shells, &Report::vertices, &Report::edges, &Report::faces,
                             &Report::rings, &Report::genus})
      add(count);
    for (const auto measure : {&Report::volume, &Report::area}) add(measure);
    if (report.centroid) moment += *report.volume * *report.centroid;
    sum.bounds.extend(report.bounds);
    for (const Error& problem : report.problems) {
      sum.problems.emplace_back(problem.code(), detail::message("part \"", part.name, "\": ", problem.what()),
                                problem.point(), problem.entities());
    }
  }
  if (sum.volume.value_or(0) != 0) sum.centroid = moment / *sum.volume;
  sum.valid = sum.problems.empty();
  return sum;
}

}  // namespace brep::cli
