#pragma once

#include "query/domain.hpp"

namespace brep::detail {

/// A part of a border that meets a pole at its ends or nowhere, as tracks in the order of its curve.
struct TrackRun {
  SmallVector<Track> tracks;
  std::optional<Side> low_pole;
  std::optional<Side> high_pole;

  void reverse();
};

/// Carries borders into the parameter plane, one at a time.
class BorderFollower {
 public:
  BorderFollower(const Chart& chart, std::span<const Border> borders, Sense sense, double tolerance);

  /// Along the border's curve, with the face on the left in the parameter plane.
  Sense travel(const Border& border) const { return sense_ == border.travel ? Sense::forward : Sense::reversed; }

  /// The parameter whose two ends meet in a crease, if the border, whose middle is given, lies in that.
  std::optional<Axis2> crease_axis(const Border& border, const Vec2& middle) const;

  /// The border's ends, and the places between them where it passes through a pole.
  Roots stops_of(const Border& border) const;

  /// The run between two of those. Throws Error{invalid_solid} for a border that is too far off the surface to follow.
  TrackRun follow(Index index, Interval range);

  /// Says where to look first for the next border.
  void expect_near(const Vec2& uv) { hint_ = uv; }

 private:
  std::optional<Side> pole_at(const Border& border, double t, double inner_t) const;
  void follow_flat(Index index, const Frame& frame, TrackRun& run) const;
  Vec2 locate(const Border& border, const Vec3& point, double t) const;
  std::optional<Track> straight_track(Index index, Interval range, const Vec2& middle, Vec2 rate) const;
  void follow_half(Index index, double from, double to, const Vec2& uv, std::optional<Side> pole, TrackRun& run);
  Vec2 advance(Index index, double from, double to, const Vec2& uv, int depth, TrackRun& run);
  void require_on_surface(const Border& border, const Vec3& point) const;
  void require_headway(const Border& border, const Vec3& point) const;
  bool runs_on_rim(const Track& track, Axis2 axis, double speed) const;
  void split_at_turns(const Track& whole, TrackRun& run);

  const Chart& chart_;
  std::span<const Border> borders_;
  Sense sense_;
  double tolerance_;
  SmallVector<std::pair<Side, Vec3>, 2> poles_;
  std::optional<Vec2> hint_;
  int searches_ = 0;  // For nearest points, along the present span of a border.
};

}  // namespace brep::detail
