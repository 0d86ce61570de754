#pragma once

#include <brep/profile/profile.hpp>
#include <optional>

namespace brep {

/// What fills the gap that opens at a corner.
enum class Join : unsigned char { round, sharp, bevel };

/// What ends a stroke: a line across, a half disc or half a square.
enum class Cap : unsigned char { butt, round, square };

struct OffsetOptions {
  Join join = Join::round;
  /// A sharp join whose tip is further than this many distances from its corner is bevelled.
  double mitre_limit = 10;
  /// Lines and circular arcs have exact offsets. Those of other curves are cubics that stray by no more than this,
  /// by default 1e-5 of the distance.
  std::optional<double> accuracy{};
};

/// The profile grown by `distance`, or shrunk if that is negative. Regions may merge, split or vanish. Segments keep
/// the tags and numbers of those that they run beside. Throws Error{invalid_argument} for a value that is not finite,
/// an accuracy that is not positive or a mitre limit under 1.
Profile offset(const Profile& profile, double distance, const OffsetOptions& options = {});

struct StrokeOptions {
  Join join = Join::round;
  Cap cap = Cap::round;
  double mitre_limit = 10;
  std::optional<double> accuracy{};
};

/// The area that a pen of `width` covers along `path`, which may cross itself. A closed path has no caps. Throws as
/// offset() does, and Error{degenerate} if the path has no length.
Profile stroke(const Path& path, double width, const StrokeOptions& options = {});

}  // namespace brep
