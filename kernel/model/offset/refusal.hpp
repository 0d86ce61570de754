#pragma once

#include <functional>

#include "model/offset/wireframe.hpp"

// Saying why a request has no answer.
namespace brep::detail::offsets {

/// Throws unless the solid has faces, and `distance` is large beside its tolerance.
void require_movable(std::string_view operation, const Solid& solid, double distance);

/// The result of `work`, whose errors get the operation's name. If `solid` is not valid, that is the error.
Solid blaming(std::string_view operation, const Solid& solid, const std::function<Solid()>& work);

/// The search for a size that fits goes down to this part of the one asked for.
inline constexpr double least_share_tried = 1e-4;

/// Throws that walls of `thickness` leave no cavity, or none at the `opening`. `attempt` gives the far side of the
/// walls for another thickness, or an empty solid if that does not fit either.
[[noreturn]] void refuse_thickness(const Solid& solid, double thickness, Face opening,
                                   const std::function<Offspring(double)>& attempt);

}  // namespace brep::detail::offsets
