#include <brep/io/drawing.hpp>
#include <brep/model/split.hpp>
#include <brep/query/measure.hpp>

#include "cli/input.hpp"
#include "cli/terminal.hpp"
#include "core/message.hpp"
#include "io/file/file.hpp"
#include "io/file/text.hpp"

namespace brep::cli {
namespace {

Vec3 parse_triple(std::string_view option, const std::string& text) {
  std::string_view rest = text;
  Vec3 triple;
  for (int i = 0; i < 3; ++i) {
    const std::optional<double> number = detail::take_number(rest);
    if (!number || (i < 2 ? !rest.starts_with(',') : !rest.empty()))
      throw WrongCall{detail::message(option, " must be X,Y,Z, not ", text)};
    triple[i] = *number;
    rest.remove_prefix(i < 2 ? 1 : 0);
  }
  return triple;
}

struct SectionCall {
  Status run() const {
    const std::string extension = detail::extension_of(output);
    if (extension != ".svg" && extension != ".dxf") throw WrongCall{"the output must be a .svg or a .dxf file"};
    const Vec3 direction = parse_triple("--normal", normal).normalized();
    if (direction.isZero(0)) throw WrongCall{"--normal must not be zero"};
    const std::optional<Vec3> given = at.empty() ? std::nullopt : std::optional(parse_triple("--at", at));
    const Solid solid = material_of(input);
    const Vec3 point = given ? *given : Vec3(bounds(solid).center());
    const Profile profile =
        section(solid, Frame(point.dot(direction) * direction, direction), {.progress = terminal_progress()});
    if (profile.empty())
      detail::fail_at(ErrorCode::degenerate, point, "the plane through ", point, " misses the solid");
    write(profile, output);
    print(detail::message("regions ", profile.regions().size(), "\narea    ", area(profile), "\n"));
    return Status::success;
  }

  std::filesystem::path input;
  std::filesystem::path output;
  std::string at;
  std::string normal = "0,0,1";
};

}  // namespace

Command section_command() {
  const auto call = std::make_shared<SectionCall>();
  return {"section",
          "Draw where a plane cuts a solid",
          {{"FILE", "A solid in any format that brep reads", &call->input, Need::required},
           {"-o,--output", "A .svg or .dxf file", &call->output, Need::required},
           {"--at", "A point X,Y,Z of the plane (the middle of the solid's bounds)", &call->at},
           {"--normal", "The plane's normal X,Y,Z (0,0,1)", &call->normal}},
          [call] { return call->run(); }};
}

}  // namespace brep::cli
