#pragma once

#include "io/step/read/body.hpp"

// Small faults that files have, and whose meaning is plain.
namespace brep::detail {

/// A spline surface with a side that is nearly a point made one, and opposite sides that nearly meet made to.
NurbsSurface mended_spline(NurbsSurface spline);

/// Puts the edges of each loop in order, and makes one vertex of two that end and start neighbouring edges in one
/// place.
void connect_loops(StepBody& body);

bool has_positive_volume(const Solid& solid);

/// The opposite of that, but quicker for most solids, and false for one that has no volume.
bool is_inside_out(const Solid& solid);

}  // namespace brep::detail
