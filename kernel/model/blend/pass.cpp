#include "model/blend/pass.hpp"

#include <brep/model/boolean.hpp>
#include <brep/query/locate.hpp>
#include <brep/topology/adjacency.hpp>
#include <brep/topology/euler.hpp>
#include <brep/topology/undo.hpp>

#include "core/disjoint_sets.hpp"
#include "core/message.hpp"
#include "model/blend/corner.hpp"
#include "model/blend/splice.hpp"
#include "model/blend/trim.hpp"

// A pass rolls each chain into a band, joins the bands to each other and to the faces that their edges lead to, and
// splices the result into the solid. That knows nothing of faces that no edge leads to, such as a cavity's, so the
// validator's checks follow. If they fail, each group of bands is closed into the wedge that it adds or takes away, and
// a Boolean finds all that is in its way.
namespace brep::detail::blend {
namespace {

// Gaps up to this many tolerances are put down to the tolerance, and so are those that the chains' kinks explain.
constexpr double widest_gap_factor = 100;

// Free-form surfaces are continued by this many sizes of the blend.
constexpr double extension_factor = 6;

constexpr int spring_samples = 9;

/// Points along one side of a band that lie on its face.
struct Foothold {
  Edge edge;
  Face face;
  std::vector<Vec3> points;
};

class Layout {
 public:
  Layout(const Site& site, const std::vector<Chain>& chains)
      : site_(site), plan_(plan_pass(site, chains)), network_(site, tolerance_around(site, chains)) {
    std::vector<SmallVector<Tip, 2>> tips(plan_.chains.size());
    for (const Junction& junction : plan_.junctions) {
      for (const Tip& tip : junction.tips) tips[tip.chain].push_back(tip);
    }
    bands_.reserve(plan_.chains.size());
    for (std::size_t i = 0; i < plan_.chains.size(); ++i) {
      const Chain& chain = plan_.chains[i];
      bands_.emplace_back(network_, chain,
                          ribbons_of(site, chain, {tips[i].data(), tips[i].size()}, network_.tolerance()));
    }
  }

  const Network& finish(Notching notching) {
    for (const Junction& junction : plan_.junctions) build_junction(network_, bands_, junction);
    for (Band& band : bands_) cut_seams(network_, band);
    network_.spread(Network::Spread::over_new_rails);
    for (Band& band : bands_) trim_overflow(network_, band, notching);
    network_.spread(Network::Spread::everywhere);
    return network_;
  }

  /// A border that is on the wrong side of the old faces would give a valid solid, but not the one asked for.
  void require_right_side() const {
    for (const Band& band : bands_) {
      if (band.chain().convexity == Convexity::mixed) continue;
      const Location wrong = band.chain().convexity == Convexity::convex ? Location::outside : Location::inside;
      for (const Vec3& point : band.border_points()) {
        if (locate(site_.solid(), point) == wrong)
          give_up(band.edge(0), point, "the blend passes out through another face");
      }
    }
  }

  double widest_gap() const {
    double size = 0;
    for (const Chain& chain : plan_.chains) size = std::max(size, chain.halves.size() > 1 ? chain.gauge.longest() : 0);
    return widest_gap_factor * network_.tolerance() + 8 * most_kink * size;
  }

  /// Throws Error{self_intersection} if a band has a side with none.
  void add_footholds(std::vector<Foothold>& footholds) const {
    for (const Band& band : bands_) {
      for (const Hand hand : both_hands) footholds.push_back(foothold(band, hand));
    }
  }

 private:
  static double tolerance_around(const Site& site, const std::vector<Chain>& chains) {
    const Solid& solid = site.solid();
    double widest = solid.tolerance().linear;
    for (const Chain& chain : chains) {
      for (const HalfEdge half : chain.halves)
        widest = std::max({widest, solid.tolerance(solid.origin(half)), solid.tolerance(solid.target(half))});
    }
    return widest;
  }

  Foothold foothold(const Band& band, Hand hand) const {
    const auto middle = static_cast<Index>(band.ribbons().size() / 2);
    const Ribbon& central = band.ribbons()[middle];
    Foothold found{band.edge(middle), central.supports()[hand].face};
    for (const Ribbon& ribbon : band.ribbons()) {
      const Curve& spring = ribbon.spring(hand).curve;
      for (int i = 0; i < spring_samples; ++i) {
        const Vec3 point =
            spring ? spring.point(ribbon.core().at((i + 0.5) / spring_samples)) : ribbon.first().points[hand];
        if (ribbon.supports()[hand].shape->place(point, 2 * network_.tolerance()) != Place::outside)
          found.points.push_back(point);
      }
    }
    if (!found.points.empty()) return found;
    const Leg& leg = central.run()[0];
    const Slice slice = leg.slice(leg.stations.middle(), leg.ends[0]).value_or(leg.ends[0]);
    const Vec3 rim =
        central.supports()[hand].shape->nearest_on_border(slice.points[hand], infinity).value_or(slice.corner);
    misfit(found.edge, found.face, slice.corner,
           message("face ", found.face, " is only ", rounded((rim - slice.corner).norm()), " wide there"));
  }

  const Site& site_;
  Plan plan_;
  Network network_;
  std::vector<Band> bands_;
};

std::vector<std::vector<Chain>> joined_groups(const Site& site, const std::vector<Chain>& chains) {
  DisjointSets joined(chains.size());
  for (const Junction& junction : junctions_of(site, chains)) {
    for (const Tip& tip : junction.tips) joined.unite(junction.tips[0].chain, tip.chain);
  }
  std::vector<std::vector<Chain>> groups(chains.size());
  for (Index i = 0; i < chains.size(); ++i) groups[joined.find(i)].push_back(chains[i]);
  std::erase_if(groups, [](const std::vector<Chain>& group) { return group.empty(); });
  return groups;
}

void blend_by_wedges(Solid& solid, double reach, const std::vector<Chain>& chains) {
  std::vector<Solid> added;
  std::vector<Solid> removed;
  std::vector<Foothold> footholds;
  const Site site(solid, reach);
  for (const std::vector<Chain>& group : joined_groups(site, chains)) {
    const Convexity convexity = group[0].convexity;
    Layout layout(site, group);
    layout.add_footholds(footholds);
    if (convexity == Convexity::mixed || std::ranges::count(group, convexity, &Chain::convexity) < std::ssize(group))
      give_up(footholds.back().edge, footholds.back().points[0], "ridges and valleys together run into other faces");
    (convexity == Convexity::convex ? removed : added)
        .push_back(wedge_of(layout.finish(Notching::growing), convexity, layout.widest_gap()));
  }
  solid += added;
  solid -= removed;
  for (const Foothold& foothold : footholds) {
    const auto is_left = [&](const Vec3& point) { return locate(solid, point) == Location::boundary; };
    if (solid.empty() || std::ranges::none_of(foothold.points, is_left))
      misfit(foothold.edge, foothold.face, foothold.points[foothold.points.size() / 2],
             message("another blend leaves it nothing of face ", foothold.face));
  }
}

void blend_by_splice(Solid& solid, double reach, const std::vector<Chain>& chains) {
  const Site site(solid, reach);
  Layout layout(site, chains);
  const double widest_gap = layout.widest_gap();
  const Network& network = layout.finish(Notching::all);
  layout.require_right_side();
  carry_out(solid, plan_splice(network), widest_gap);
}

bool ends_on_free_form(const Solid& solid, const Chain& chain) {
  const auto is_free_form = [&](Face face) { return shape_of(solid, face).chart().free_form(); };
  return !chain.closed && (std::ranges::any_of(faces(solid, solid.origin(chain.halves.front())), is_free_form) ||
                           std::ranges::any_of(faces(solid, solid.target(chain.halves.back())), is_free_form));
}

// Free-form faces are continued as they bend. Where blends on those never meet, they may if they go straight on.
void blend_at_once(Solid& solid, double reach, const std::vector<Chain>& chains) {
  std::optional<Error> failure;
  const auto succeeds = [&](const auto& method, double reach_of_method) {
    try {
      Transaction transaction(solid);
      method(solid, reach_of_method, chains);
      transaction.commit();
      return true;
    } catch (const Error& error) {
      const bool blames_edge = error.code() == ErrorCode::self_intersection && !error.entities().empty() &&
                               error.entities()[0].kind == EntityKind::edge;
      if (!failure || blames_edge) failure = error;
      return false;
    }
  };
  const auto may_go_straight = [&](const Chain& chain) { return ends_on_free_form(solid, chain); };
  if (succeeds(blend_by_splice, reach) ||
      (std::ranges::any_of(chains, may_go_straight) && succeeds(blend_by_splice, 0)) ||
      succeeds(blend_by_wedges, reach))
    return;
  throw Error(*failure);
}

// A ball cannot roll from a ridge into a valley. Each gets a fillet of its own, and the two meet in a point.
void split_where_flat(Solid& solid, std::vector<Request>& requests) {
  std::map<Edge, std::pair<Gauge, Roots>> splits;
  const Site site(solid);
  for (const Request& request : requests) {
    const Edge edge = solid.edge(request.half);
    if (request.gauge.style == Style::round && site.convexity(edge) == Convexity::mixed)
      splits[edge] = {request.gauge, site.flat_places(edge)};
  }
  for (const auto& [edge, split] : splits) {
    Roots places = split.second;
    if (solid.geometry(edge).sense == Sense::forward) std::ranges::reverse(places);
    for (const double t : places)
      requests.push_back({solid.half_edge(split_edge(solid, edge, t).new_edge), split.first});
  }
}

/// A request by its place in space, which outlasts its edge.
struct Trace {
  Request request;
  Course course;
};

// The half-edges that run along an edge that has been trimmed, grown or split.
void find_again(const Solid& solid, const Trace& trace, std::span<const Edge> fresh, std::vector<Request>& requests) {
  const Arc& old = trace.course.arc;
  const Box3 box = grown(rough_bounds(old.curve, old.range), solid.tolerance().linear);
  for (const Edge edge : fresh) {
    if (!rough_bounds(solid, edge).intersects(box)) continue;
    const Arc arc = arc_of(solid, edge);
    for (const Vec3& point : {arc.curve.point(arc.range.at(0.47)), old.curve.point(old.range.at(0.47))}) {
      const double here = arc.nearest(point);
      const double there = old.nearest(point);
      const double cosine = arc.curve.tangent(here).dot(old.curve.tangent(there));
      const double gap = (arc.curve.point(here) - point).norm() + (old.curve.point(there) - point).norm();
      if (gap > 4 * solid.tolerance(edge) || std::abs(cosine) < 1 - most_kink) continue;
      const bool along = cosine * sign(trace.course.travel) * sign(travel_of(solid, solid.half_edge(edge))) > 0;
      requests.push_back({solid.half_edge(edge, along ? Sense::forward : Sense::reversed), trace.request.gauge});
      break;
    }
  }
}

}  // namespace

void blend_in_passes(Solid& solid, std::vector<Request> requests, const ProgressCallback& progress) {
  split_where_flat(solid, requests);
  const std::size_t total = requests.size();
  double reach = 0;
  for (const Request& request : requests) reach = std::max(reach, extension_factor * request.gauge.longest());
  // A chain that is split by one pass is still done by the next, so this many are never needed.
  for (std::size_t pass = 0; pass <= 2 * total; ++pass) {
    report(progress, "blending edges", total - std::min(total, requests.size()), total, 1);
    const Site site(solid);
    const std::vector<Chain> chains = chains_of(site, requests);
    if (chains.empty()) return;
    const std::vector<Index> first = first_pass(site, chains);
    std::vector<Chain> now;
    std::vector<Trace> later;
    for (Index i = 0; i < chains.size(); ++i) {
      if (std::ranges::binary_search(first, i)) {
        now.push_back(chains[i]);
        continue;
      }
      for (const HalfEdge half : chains[i].halves)
        later.push_back({{half, chains[i].gauge}, {arc_of(solid, solid.edge(half)), travel_of(solid, half)}});
    }
    std::vector<Edge> before;
    if (!later.empty()) std::ranges::copy(edges(solid), std::back_inserter(before));
    blend_at_once(solid, reach, now);
    if (later.empty()) return;
    std::vector<Edge> fresh;
    std::ranges::set_difference(edges(solid), before, std::back_inserter(fresh));
    requests.clear();
    for (const Trace& trace : later) {
      if (solid.contains(trace.request.half)) {
        requests.push_back(trace.request);
      } else {
        find_again(solid, trace, fresh, requests);
      }
    }
  }
  give_up({}, solid.point(solid.origin(requests[0].half)), "the corners cannot be put in order");
}

}  // namespace brep::detail::blend
