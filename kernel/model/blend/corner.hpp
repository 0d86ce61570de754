#pragma once

#include "model/blend/band.hpp"

// Where bands meet. The bands are by the places of their chains.
namespace brep::detail::blend {

/// Ends or joins the bands at a junction, in whichever of the ways below it calls for.
void build_junction(Network& network, std::vector<Band>& bands, const Junction& junction);

/// Closes a corner of equal fillets with the parts of the balls that rest in it, and the fillets between those.
void build_ball_corner(Network& network, std::vector<Band>& bands, const Junction& junction);

/// The same where two fillets meet around an edge that is just as round as they are. False if it is not.
/// `shared` is the place of the tip whose left face is the other's right.
bool build_pivot(Network& network, std::vector<Band>& bands, const Junction& junction, std::size_t shared);

/// Cuts the spring on one side of a tip, as seen arriving, at a point of it.
void end_spring(Band& band, const Tip& tip, Hand side, const Vec3& point);

}  // namespace brep::detail::blend
