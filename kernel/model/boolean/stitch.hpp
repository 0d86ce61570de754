#pragma once

#include <algorithm>

#include "model/boolean/overlay.hpp"
#include "topology/assemble.hpp"

// The stages that change the body, once the overlay is complete.
namespace brep::detail::boolean {

enum class Combination : unsigned char { unite, subtract, intersect };

/// What a Boolean has touched. Handles in it may have died since.
struct Touched {
  std::vector<Face> removed;
  std::vector<Face> made;
  std::vector<Face> changed;
  std::vector<Edge> edges;  ///< New ones, and old ones with a new face.
  std::vector<Loop> loops;  ///< New ones.
};

/// Drops the handles that have died, and leaves the others once each, in rising order.
template <class H>
void keep_living(const Solid& solid, std::vector<H>& handles) {
  std::erase_if(handles, [&](H handle) { return !solid.contains(handle); });
  std::ranges::sort(handles);
  handles.erase(std::ranges::unique(handles).begin(), handles.end());
}

/// Keeps the fragments that the combination asks for and splices them into the body, which is the overlay's own.
Touched stitch(Overlay& overlay, Combination combination, Solid& solid);

/// Merges the faces at the touched edges that lie on one surface, and then the edges that lie on one curve.
/// Creases stay, and so do the seams that keep a face from having a handle.
void merge_touched(Solid& solid, Touched& touched);

/// Raises the tolerances of the touched edges and their vertices to cover the gaps that they have.
/// Throws Error{unsupported} for a gap wider than `most`, which no decision of the tolerance explains.
void fit_tolerances(Solid& solid, const Touched& touched, double most);
void fit_tolerances(Solid& solid, const Touched& touched, const std::function<double(const Vec3&)>& most_at);

}  // namespace brep::detail::boolean
