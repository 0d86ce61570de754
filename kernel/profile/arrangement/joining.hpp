#pragma once

#include <span>

#include "profile/plane.hpp"

namespace brep::detail {

/// Which neighbours on one curve become one segment. Their tags must be equal in any case.
enum class Joining : unsigned char { same_number, any_number };

/// A segment of a closed contour, and whether its start must stay a vertex.
struct ContourPiece {
  Segment curve;
  bool is_pinned = false;
};

/// The contour with each run of pieces that lie on one line, conic or cubic, to within `slack`, as one segment.
Path joined_contour(std::span<const ContourPiece> pieces, Joining joining, double slack);

}  // namespace brep::detail
