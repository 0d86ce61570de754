#include <brep/model/revolve.hpp>

#include "cli/sweep_call.hpp"

namespace brep::cli {

Command revolve_command() {
  struct Call : SweepCall {
    double angle = 360;
    double axis = 0;
    std::optional<double> radius;
  };
  const auto call = std::make_shared<Call>();
  const auto run = [call] {
    if (call->angle == 0 || std::abs(call->angle) > 360) throw WrongCall{"--angle must be from -360 to 360, and not 0"};
    if (call->radius && call->axis != 0) throw WrongCall{"give either --axis or --radius"};
    if (call->radius && *call->radius < 0) throw WrongCall{"--radius must not be negative"};
    const Profile profile = call->profile();
    const double axis = call->radius ? bounds(profile).min().x() - *call->radius : call->axis;
    const Profile upright = profile.on(xz_plane().at({-axis, 0, 0}));
    return call->deliver(revolve(upright, Line{Vec3::Zero(), Vec3::UnitZ()}, degrees(call->angle)));
  };
  return {"revolve", "Turn a drawing or text about a vertical axis into a solid around z",
          call->arguments({{"--angle", "How far, in degrees (360)", &call->angle},
                           {"--axis", "The x of the axis in the profile, in mm (0)", &call->axis},
                           {"--radius", "Put the axis this many mm left of the profile's left edge", &call->radius}}),
          run};
}

}  // namespace brep::cli
