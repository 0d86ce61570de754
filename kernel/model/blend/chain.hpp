#pragma once

#include <map>
#include <set>

#include "model/blend/slice.hpp"

// What is to be blended: runs of tangent edges, and the corners where they end.
namespace brep::detail::blend {

/// The gauge is as seen along the half-edge.
struct Request {
  HalfEdge half;
  Gauge gauge;
};

/// Sharp half-edges that follow each other without a kink, in either the edge or its faces.
struct Chain {
  std::vector<HalfEdge> halves;
  Gauge gauge;
  Convexity convexity = Convexity::convex;
  bool closed = false;
  std::vector<Face> barred;  ///< Faces at its ends that are too tight to roll onto.
};

/// Whether the faces of a half-edge have one tangent plane at its target.
bool fades_out(const Site& site, HalfEdge half);

/// The half-edges that run on from `half` in both directions, with that among them, as far as any of `stops`.
Chain chain_through(const Site& site, HalfEdge half, const Gauge& gauge, const std::set<Edge>& stops = {});

/// One chain for all the requests that lie on it. Throws Error{invalid_argument} if their gauges differ.
std::vector<Chain> chains_of(const Site& site, const std::vector<Request>& requests, const std::set<Edge>& stops = {});

Roller roller_for(const Site& site, const Chain& chain, HalfEdge half);

/// An end of a chain, seen as running into its corner. So at the chain's start, left and right change places.
struct Tip {
  Index chain = 0;
  Sense running = Sense::forward;
  HalfEdge arriving;

  /// The chain's own name for a side.
  Hand hand(Hand as_arriving) const { return running == Sense::forward ? as_arriving : other(as_arriving); }
};

/// Where chains end: at one vertex, or at the two ends of edges that turn too tightly for the blend to follow.
struct Junction {
  Vec3 point;
  std::vector<Tip> tips;        ///< In such an order that each one's left is next to the following one's right.
  std::vector<HalfEdge> tight;  ///< The edges that are passed over.
};

/// The junctions at the ends of the chains. Where a fillet narrows to a point, it needs none.
std::vector<Junction> junctions_of(const Site& site, const std::vector<Chain>& chains);

/// Whether the left face of the tip at `place` is the right face of the next.
bool shares_face(const Site& site, const Junction& junction, std::size_t place);

/// Where an edge goes on in line with a tip, the faces beyond would never trim its blend. This is the face that lies
/// across it at that vertex, on whose surface it ends. None if there is no such edge, or no such face.
Face cap_face(const Site& site, const Tip& tip);

/// Those of the chains that are to be blended together, and before the others.
std::vector<Index> first_pass(const Site& site, const std::vector<Chain>& chains);

/// Those of some chains that are no ridges, with all that are joined to them.
std::vector<Index> valleys_among(const Site& site, const std::vector<Chain>& chains, const std::vector<Index>& some);

std::vector<Chain> chains_at(const std::vector<Chain>& chains, const std::vector<Index>& places);

/// Chains that are blended at once, and their junctions.
struct Plan {
  std::vector<Chain> chains;
  std::vector<Junction> junctions;
};

/// Breaks the chains at creases and at edges that are too tight, and finds the junctions.
Plan plan_pass(const Site& site, const std::vector<Chain>& chains);

}  // namespace brep::detail::blend
