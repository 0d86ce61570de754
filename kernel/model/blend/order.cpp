#include <brep/topology/adjacency.hpp>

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
  const bool whole = tips.size() > 2 && shared == tips.size();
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
  if (tips.size() == 2 && shared > 0) return {};
  std::size_t lead = 0;
  while (lead + 1 < tips.size() && !shares_face(site, junction, lead)) ++lead;
  const Index partner = tips[shares_face(site, junction, lead) ? (lead + 1) % tips.size() : lead].chain;
  return those([&](const Chain& chain) { return &chain != &chains[tips[lead].chain] && &chain != &chains[partner]; });
}

}  // namespace

std::vector<Index> first_pass(const Site& site, const std::vector<Chain>& chains) {
  std::vector<char> waits(chains.size(), 0);
  DisjointSets together(chains.size());
  for (const Junction& junction : junctions_of(site, chains)) {
    const std::vector<Tip> waiting = waiting_tips(site, chains, junction);
    Index leader = no_index;
    for (const Tip& tip : junction.tips) {
      if (std::ranges::count(waiting, tip.chain, &Tip::chain) > 0) {
        waits[tip.chain] = 1;
      } else {
        together.unite(leader == no_index ? leader = tip.chain : leader, tip.chain);
      }
    }
  }
  std::vector<char> group_waits(chains.size(), 0);
  for (Index i = 0; i < chains.size(); ++i) group_waits[together.find(i)] |= waits[i];
  std::vector<Index> ready;
  for (Index i = 0; i < chains.size(); ++i) {
    if (!group_waits[together.find(i)]) ready.push_back(i);
  }
  if (!ready.empty()) return ready;
  // The groups wait for each other, so some corners must be built in turns after all.
  for (Index i = 0; i < chains.size(); ++i) {
    if (!waits[i]) ready.push_back(i);
  }
  return ready.empty() ? std::vector<Index>{0} : ready;
}

}  // namespace brep::detail::blend
