#include <brep/topology/adjacency.hpp>
#include <ranges>

#include "core/disjoint_sets.hpp"
#include "model/blend/chain.hpp"

// A junction is built in one step if it is one blend's end, a mitre of two, or a corner of equal blends on all its
// edges. Any other is built in turns, since the first blend leaves an edge that the later ones run on along. So the
// valley between two ridges is rounded first and they roll around it, and a small fillet rolls around a large one.
namespace brep::detail::blend {
namespace {

// The tips that cannot be blended until the others have been.
std::vector<Tip> waiting_tips(const Site& site, const std::vector<Chain>& chains, const Junction& junction) {
  const std::vector<Tip>& tips = junction.tips;
  const auto those = [&](const auto& waits) {
    std::vector<Tip> found;
    std::ranges::copy_if(tips, std::back_inserter(found), [&](const Tip& tip) { return waits(chains[tip.chain]); });
    return found;
  };
  std::size_t shared = 0;
  for (std::size_t i = 0; i < tips.size(); ++i) shared += shares_face(site, junction, i) ? 1U : 0U;
  const auto needs_cap = [&](const Tip& tip) { return static_cast<bool>(cap_face(site, tip)); };
  const bool whole = tips.size() > 2 && shared == tips.size() && std::ranges::none_of(tips, needs_cap);
  const Chain& first = chains[tips[0].chain];
  if (whole && first.gauge.style == Style::bevel) return {};
  if (!those([&](const Chain& chain) { return chain.convexity != first.convexity; }).empty()) {
    double ridges = 0;
    for (const HalfEdge half : half_edges(site.solid(), site.solid().target(tips[0].arriving)))
      ridges += site.is_smooth(half) ? 0 : bulge_of(site.convexity(site.solid().edge(half)));
    return those([&](const Chain& chain) { return (chain.convexity == Convexity::convex) == (ridges >= 0); });
  }
  if (whole) {
    const auto radius = [&](const Tip& tip) { return chains[tip.chain].gauge.radius(); };
    const double least = radius(std::ranges::min(tips, {}, radius));
    const std::vector<Tip> smallest = those([&](const Chain& chain) { return chain.gauge.radius() == least; });
    return smallest.size() == tips.size() ? std::vector<Tip>() : smallest;
  }
  // A blend that needs a cap gets it by itself.
  const auto mitres = [&](std::size_t i) {
    return shares_face(site, junction, i) && !needs_cap(tips[i]) && !needs_cap(tips[(i + 1) % tips.size()]);
  };
  std::size_t lead = 0;
  while (lead + 1 < tips.size() && !mitres(lead)) ++lead;
  const Index partner = tips[mitres(lead) ? (lead + 1) % tips.size() : lead].chain;
  return those([&](const Chain& chain) { return &chain != &chains[tips[lead].chain] && &chain != &chains[partner]; });
}

struct Turn {
  bool waits = false;
  bool awaited = false;
  bool group_waits = false;  ///< Whether any that should be blended with it does.
};

// A chain that another one touches on its way goes first.
void order_touching(const Solid& solid, const std::vector<Chain>& chains, std::vector<Turn>& turns) {
  std::unordered_map<Vertex, Index> passed_by;
  for (Index i = 0; i < chains.size(); ++i) {
    for (const HalfEdge half : chains[i].halves | std::views::drop(chains[i].closed ? 0 : 1))
      passed_by.try_emplace(solid.origin(half), i);
  }
  for (Index i = 0; i < chains.size(); ++i) {
    for (const HalfEdge half : chains[i].halves) {
      for (const Vertex vertex : {solid.origin(half), solid.target(half)}) {
        const auto first = passed_by.find(vertex);
        if (first != passed_by.end() && first->second != i) turns[i].waits = turns[first->second].awaited = true;
      }
    }
  }
}

}  // namespace

std::vector<Chain> chains_at(const std::vector<Chain>& chains, const std::vector<Index>& places) {
  std::vector<Chain> found;
  found.reserve(places.size());
  for (const Index place : places) found.push_back(chains[place]);
  return found;
}

std::vector<Index> valleys_among(const Site& site, const std::vector<Chain>& chains, const std::vector<Index>& some) {
  const auto is_valley = [&](Index place) { return chains[place].convexity != Convexity::convex; };
  if (std::ranges::none_of(some, is_valley)) return {};
  DisjointSets joined(some.size());
  for (const Junction& junction : junctions_of(site, chains_at(chains, some))) {
    for (const Tip& tip : junction.tips) joined.unite(junction.tips[0].chain, tip.chain);
  }
  std::vector<char> has_valley(some.size(), 0);
  for (Index i = 0; i < some.size(); ++i) {
    if (is_valley(some[i])) has_valley[joined.find(i)] = 1;
  }
  std::vector<Index> found;
  for (Index i = 0; i < some.size(); ++i) {
    if (has_valley[joined.find(i)]) found.push_back(some[i]);
  }
  return found;
}

std::vector<Index> first_pass(const Site& site, const std::vector<Chain>& chains) {
  std::vector<Turn> turns(chains.size());
  DisjointSets together(chains.size());
  for (const Junction& junction : junctions_of(site, chains)) {
    const std::vector<Tip> waiting = waiting_tips(site, chains, junction);
    Index leader = no_index;
    for (const Tip& tip : junction.tips) {
      if (std::ranges::count(waiting, tip.chain, &Tip::chain) > 0) {
        turns[tip.chain].waits = true;
        continue;
      }
      if (leader == no_index) leader = tip.chain;
      together.unite(leader, tip.chain);
      turns[tip.chain].awaited |= !waiting.empty();
    }
  }
  order_touching(site.solid(), chains, turns);
  for (Index i = 0; i < chains.size(); ++i) turns[together.find(i)].group_waits |= turns[i].waits;
  const auto those = [&](const auto& goes) {
    std::vector<Index> found;
    std::ranges::copy_if(std::views::iota(Index{0}, static_cast<Index>(chains.size())), std::back_inserter(found),
                         goes);
    return found;
  };
  std::vector<Index> ready = those([&](Index i) { return !turns[together.find(i)].group_waits; });
  // If the groups wait for each other, some corners of equal blends must be built in turns too.
  if (ready.empty()) ready = those([&](Index i) { return turns[i].awaited && !turns[i].waits; });
  return ready.empty() ? std::vector<Index>{0} : ready;
}

}  // namespace brep::detail::blend
