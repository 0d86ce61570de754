#pragma once

#include <brep/core/progress.hpp>
#include <string>
#include <vector>

// All that the command prints.
namespace brep::cli {

/// To standard output. Throws Error{io} if that fails.
void print(std::string_view text);

/// A line to standard error, after "brep: ".
void complain(std::string_view message);

/// A line each to standard error, after "brep: warning: ".
void warn(const std::vector<std::string>& warnings);

/// Shows progress on standard error once the command has run for a second. Empty unless that is a terminal.
ProgressCallback terminal_progress();

}  // namespace brep::cli
