#pragma once

#include "model/blend/band.hpp"

// Where a band ends on other faces: at the end of its chain, and wherever a spring leaves its face.
namespace brep::detail::blend {

/// The point on a face where the border passes from one band to the next, at the end of their mitre.
struct Handover {
  Face face;
  Spot before;
  Band* band = nullptr;
  Spot after;
};

/// Ends a band on the faces around its tip, from its left spring to its right, or to that of the band handed over to.
void trim_tip(Network& network, Band& band, const Tip& tip, const std::optional<Handover>& handover = std::nullopt);

/// Trims a band from where a spring leaves its face over `half` to where one comes back.
void trim_notch(Network& network, Band& band, HalfEdge half, const Hit& exit);

/// Trims a band around a loop of its face that it covers.
void trim_island(Network& network, Band& band, Loop loop);

/// Cuts the seams that a band's springs cross. They lead nowhere, but must not carry its death on.
void cut_seams(Network& network, Band& band);

/// Which of the faces in a band's way are joined to it. A Boolean can trim the rest, but cannot make them grow.
enum class Notching : unsigned char { all, growing };

/// Finds the notches and islands of a band whose ends are done, once its own rails have died back.
void trim_overflow(Network& network, Band& band, Notching notching);

}  // namespace brep::detail::blend
