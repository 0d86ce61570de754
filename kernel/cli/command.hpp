#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// A subcommand as plain data. Only main.cpp includes CLI11, which is slow to compile.
namespace brep::cli {

enum class Status : unsigned char {
  success = 0,
  bad_input = 1,  ///< Also the status when a subcommand throws Error.
  wrong_call = 2,
};

/// Thrown by a subcommand whose arguments do not go together.
struct WrongCall {
  std::string message;
};

enum class Need : unsigned char { optional, required };

struct Argument {
  /// "FILE" for a positional argument, or such as "-o,--output" for an option.
  std::string names;
  std::string help;
  /// Where the value goes. A bool is a flag. What is there already is the default.
  std::variant<bool*, int*, double*, std::optional<double>*, std::string*, std::vector<std::string>*,
               std::filesystem::path*, std::vector<std::filesystem::path>*>
      value;
  Need need = Need::optional;
  /// If there are any, the only values that a string may take.
  std::vector<std::string> choices;
};

struct Command {
  std::string name;
  std::string summary;
  /// The values point into something that `run` keeps alive.
  std::vector<Argument> arguments;
  std::function<Status()> run;
};

// One file each. main.cpp lists them.
Command check_command();
Command convert_command();
Command extrude_command();
Command revolve_command();
Command section_command();
Command table_command();
Command view_command();

// These three share boolean.cpp.
Command union_command();
Command subtract_command();
Command intersect_command();

}  // namespace brep::cli
