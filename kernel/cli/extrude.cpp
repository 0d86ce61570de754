#include <brep/model/extrude.hpp>

#include "cli/sweep_call.hpp"

namespace brep::cli {

Command extrude_command() {
  struct Call : SweepCall {
    double height = 0;
    double draft = 0;
  };
  const auto call = std::make_shared<Call>();
  const auto run = [call] {
    if (call->height == 0) throw WrongCall{"--height must not be 0"};
    if (std::abs(call->draft) >= 90) throw WrongCall{"--draft must be between -90 and 90 degrees"};
    const Profile profile = call->profile();
    if (call->draft == 0) return call->deliver(extrude(profile, call->height));
    return call->deliver(extrude(profile, call->height, {.draft = degrees(call->draft)}));
  };
  return {"extrude", "Sweep a drawing or text along z into a solid",
          call->arguments({{"--height", "How far, in mm; negative sweeps downward", &call->height, Need::required},
                           {"--draft", "Lean the walls inward by this many degrees", &call->draft}}),
          run};
}

}  // namespace brep::cli
