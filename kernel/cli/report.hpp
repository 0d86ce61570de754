#pragma once

#include <brep/io/files.hpp>
#include <brep/topology/census.hpp>

#include "cli/command.hpp"

namespace brep::cli {

/// What the command says about a solid, or about a surface that is none. What has no meaning is left out.
struct Report {
  bool valid = false;
  std::optional<std::int64_t> solids, shells, vertices, edges, faces, rings, genus, free_edges;
  std::optional<double> volume, area;
  std::optional<Vec3> centroid;
  Box3 bounds;
  std::vector<Error> problems;
};

/// Validates and measures a solid.
Report report_on(const Solid& solid);

/// The sums over the parts in their places. Parts may touch or overlap, so each is validated alone.
Report report_on(Model model);

/// The --json flag.
Argument json_flag(bool& json);

/// Prints the report to standard output, as text or as one JSON object, and its problems to standard error.
Status print_report(const Report& report, bool json);

}  // namespace brep::cli
