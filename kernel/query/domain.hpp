#pragma once

#include <brep/topology/solid.hpp>

#include "core/lazy.hpp"
#include "geometry/chart.hpp"
#include "geometry/intersect/arc.hpp"

// Where a face is on its surface: the one answer that mass, tessellation, point queries and Booleans all use.
//
// The face's edges are carried into the parameter plane. Where a parameter repeats, the plane is cut along a line that
// misses the face if it can, and otherwise crosses few edges and no vertex. What is left is a rectangle whose sides
// are cuts, poles, or open. Walking along those sides closes the edges into circuits, so that every face, with loops
// that wind or hold a pole, or with no loops at all, becomes an ordinary plane region with circuits around it.
namespace brep::detail {

/// One side of an edge, as a part of a face's boundary.
struct Border {
  Arc arc;
  Sense travel = Sense::forward;  ///< Along the curve, with the face on the left as seen from outside.
  double tolerance = 0;           ///< The largest of the edge's and its vertices'.
  Index next = no_index;          ///< The place in the face's list of the border that follows.
  Index twin = no_index;          ///< That of the edge's other side, if it is in the same face.
  HalfEdge half_edge;             ///< If the face is a solid's.
};

/// A step of a circuit, along which u and v each only rise or only fall. The face is on its left in the parameter
/// plane.
struct Track {
  Vec2 from;
  Vec2 to;
  double t_from = 0;  ///< The parameters of the border's curve at the two ends, in either order.
  double t_to = 1;
  Index border = no_index;  ///< None along a side of the rectangle.
  Side side = Side::v_low;  ///< Which side that is. It is a pole if the chart says so, else a cut or open.
  bool straight = true;     ///< Whether u and v are linear in t.
  bool is_bridge = false;   ///< Whether it only joins the tracks of two edges, at their vertex.

  bool on_side() const { return border == no_index; }
  Track reversed() const { return {to, from, t_to, t_from, border, side, straight, is_bridge}; }
  Box2 box() const { return {from.cwiseMin(to), from.cwiseMax(to)}; }
  Vec2 chord_point(double t) const { return from + (t - t_from) / (t_to - t_from) * (to - from); }
};

/// A point of a track, and its derivative by t.
struct TrackPoint {
  Vec2 uv;
  Vec2 rate;
};

TrackPoint track_point(const Chart& chart, const Curve& curve, const Track& track, double t);

/// The t at which a track that spans `value` along `axis` reaches it.
double track_crossing(const Chart& chart, const Curve& curve, const Track& track, Axis2 axis, double value);

Box2 box_of(std::span<const Track> tracks);

/// Whether a circuit runs clockwise, or is a slit that encloses nothing.
bool is_hole(const Chart& chart, std::span<const Border> borders, std::span<const Track> circuit);

class Domain {
 public:
  /// Edges with this face on both sides bound nothing and get no tracks, unless they are the crease of a closed
  /// surface. Throws Error{invalid_solid} if the borders cannot be those of a region.
  Domain(const FaceGeometry& geometry, std::vector<Border> borders, double tolerance);

  /// Of the face's surface; but a sphere is turned so that its poles keep clear of the edges.
  const Chart& chart() const { return chart_; }
  Sense sense() const { return sense_; }
  double tolerance() const { return tolerance_; }
  const std::vector<Border>& borders() const { return borders_; }

  /// All circuits, one after another. Each track ends exactly where the next of its circuit starts.
  const std::vector<Track>& tracks() const { return tracks_; }
  std::size_t circuit_count() const { return circuit_ends_.size(); }
  std::span<const Track> circuit(std::size_t index) const;

  /// The least box that holds the tracks.
  const Box2& box() const { return box_; }

  /// False if the region runs off an open side, as the outside of a hole does.
  bool bounded() const { return bounded_; }

  /// Whether a track runs along a cut. The opposite side then has the same one, backward.
  bool on_cut(const Track& track) const { return track.on_side() && chart_.extent(fixed_axis(track.side)).repeats; }

  TrackPoint at(const Track& track, double t) const { return track_point(chart_, curve_of(track), track, t); }
  double crossing(const Track& track, Axis2 axis, double value) const {
    return track_crossing(chart_, curve_of(track), track, axis, value);
  }

  /// The parameters that name the same point within the rectangle.
  Vec2 inside_rectangle(const Vec2& uv) const;

  /// How many times the circuits wind around a point: 1 in the face and 0 outside it, if the face is valid.
  /// Tracks in `except`, which is a circuit or nothing, are left out.
  int winding(const Vec2& uv, std::span<const Track> except = {}) const;
  bool contains(const Vec2& uv) const { return winding(uv) > 0; }

  /// The stretches of the face along the line where the parameter `fixed` has `value`, in rising order.
  SmallVector<Interval> slice(Axis2 fixed, double value) const;

  /// A point well inside. Different values of `attempt` give different points.
  Vec2 inner_point(unsigned attempt = 0) const;

  /// Calls `visit(track)` for at least those tracks whose boxes meet `box`.
  template <class Visit>
  void tracks_near(const Box2& box, const Visit& visit) const {
    if (tracks_.size() <= few_tracks) {
      for (const Track& track : tracks_) visit(track);
    } else {
      track_tree().overlapping(box, [&](Index index) { visit(tracks_[index]); });
    }
  }

 private:
  static constexpr std::size_t few_tracks = 48;

  const Curve& curve_of(const Track& track) const;
  const BoxTree<2>& track_tree() const;

  Chart chart_;
  Sense sense_;
  double tolerance_;
  std::vector<Border> borders_;
  std::vector<Track> tracks_;
  SmallVector<Index, 2> circuit_ends_;
  Box2 rectangle_;
  Box2 box_;
  bool bounded_ = true;
  Lazy<BoxTree<2>> tree_;
};

}  // namespace brep::detail
