#include <brep/topology/adjacency.hpp>

#include "query/solid_index.hpp"
#include "query/validate/checks.hpp"
#include "topology/check.hpp"

namespace brep {
namespace {

using detail::Problems;

Problem as_problem(const Error& error) { return {error.code(), error.what(), error.entities(), error.point()}; }

// A shape that cannot even be worked out is a problem like any other.
template <class Check>
void run_check(Problems& problems, const Check& check) {
  try {
    check();
  } catch (const Error& error) {
    problems.push_back(as_problem(error));
  }
}

Problems geometric_problems(const Solid& solid, const ProgressCallback& progress) {
  Problems problems;
  for (const Edge edge : edges(solid)) run_check(problems, [&] { detail::check_edge(solid, edge, problems); });
  if (!problems.empty()) return problems;
  for (const Face face : faces(solid)) {
    detail::report(progress, "checking faces", face.index(), solid.index_bound<Face>());
    run_check(problems, [&] { detail::check_face(solid, face, problems); });
  }
  if (!problems.empty()) return problems;
  for (const Shell shell : shells(solid)) run_check(problems, [&] { detail::check_shell(solid, shell, problems); });
  return problems;
}

Problems intersection_problems(const Solid& solid, const ProgressCallback& progress) {
  Problems problems;
  const detail::FaceBoxes& index = detail::face_boxes(solid);
  std::vector<double> tolerances(solid.index_bound<Face>());
  for (const Face face : faces(solid)) tolerances[face.index()] = detail::tolerance_of(solid, face);
  for (const Face face : faces(solid)) {
    detail::report(progress, "checking for intersections", face.index(), solid.index_bound<Face>());
    run_check(problems, [&] { detail::check_face_alone(solid, face, problems); });
    index.tree.overlapping(index.boxes[face.index()], [&](detail::Index at) {
      if (at <= face.index()) return;
      const Face other = solid.at<Face>(at);
      const double tolerance = std::max(tolerances[face.index()], tolerances[at]);
      run_check(problems, [&] {
        if (!detail::plainly_apart(solid, face, other, tolerance))
          detail::check_face_pair(solid, face, other, tolerance, problems);
      });
    });
  }
  return problems;
}

}  // namespace

std::string_view to_string(Validity level) {
  switch (level) {
    case Validity::topological: return "topological";
    case Validity::geometric: return "geometric";
    case Validity::intersection_free: return "intersection_free";
  }
  return "unknown";
}

Validation validate(const Solid& solid, const ValidationOptions& options) {
  Problems problems;
  Validity level = Validity::topological;
  for (const Error& error : detail::topology_problems(solid)) problems.push_back(as_problem(error));
  if (problems.empty() && options.level >= Validity::geometric) {
    level = Validity::geometric;
    problems = geometric_problems(solid, options.progress);
  }
  if (problems.empty() && options.level >= Validity::intersection_free) {
    level = Validity::intersection_free;
    problems = intersection_problems(solid, options.progress);
  }
  for (Problem& problem : problems) problem.level = level;
  return {std::move(problems)};
}

Validation validate(const Solid& solid, Validity level) { return validate(solid, ValidationOptions{level, {}}); }

void require_valid(const Solid& solid, Validity level) {
  const Validation validation = validate(solid, level);
  if (validation.valid()) return;
  const Problem& first = validation.problems.front();
  throw Error(first.code, first.message, first.point, first.entities);
}

}  // namespace brep
