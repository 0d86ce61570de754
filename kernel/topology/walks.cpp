#include <algorithm>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <brep/topology/graph.hpp>
#include <brep/topology/walks.hpp>
#include <ranges>

#include "core/disjoint_sets.hpp"

namespace brep {
namespace {

using detail::Index;

WalkStep backwards(const Solid& solid, const WalkStep& step) {
  return {step.to, step.from, step.along ? solid.twin(step.along) : HalfEdge(), step.across, step.arrives, step.leaves};
}

/// Every edge, and a cut from each face's first loop to each of its rings. Between them all faces are discs.
std::vector<WalkStep> edges_and_cuts(const Solid& solid) {
  std::vector<WalkStep> steps;
  for (const Edge edge : edges(solid)) steps.push_back({solid.start(edge), solid.end(edge), solid.half_edge(edge)});
  for (const Face face : faces(solid)) {
    const Corner first = solid.corner(loops(solid, face).front());
    for (const Loop ring : loops(solid, face) | std::views::drop(1)) {
      steps.push_back({solid.vertex(first), solid.vertex(solid.corner(ring)), {}, face, first, solid.corner(ring)});
    }
  }
  return steps;
}

/// A breadth-first forest, so that the cycles which close on it are short.
struct SpanningForest {
  SpanningForest(const Solid& solid, const std::vector<WalkStep>& steps)
      : upward(solid.index_bound<Vertex>()), depth(upward.size(), detail::no_index), uses(steps.size()) {
    std::vector<std::vector<Index>> steps_at(upward.size());
    for (Index i = 0; i < steps.size(); ++i) {
      steps_at[steps[i].from.index()].push_back(i);
      steps_at[steps[i].to.index()].push_back(i);
    }
    for (const Vertex root : vertices(solid)) {
      if (depth[root.index()] != detail::no_index) continue;
      depth[root.index()] = 0;
      std::vector<Vertex> queue{root};
      for (std::size_t done = 0; done < queue.size(); ++done) {
        const Vertex parent = queue[done];
        for (const Index i : steps_at[parent.index()]) {
          const WalkStep up = steps[i].to == parent ? steps[i] : backwards(solid, steps[i]);
          if (depth[up.from.index()] != detail::no_index) continue;
          depth[up.from.index()] = depth[parent.index()] + 1;
          upward[up.from.index()] = up;
          uses[i] = true;
          queue.push_back(up.from);
        }
      }
    }
  }

  /// `step`, and the way back to its start through the forest.
  std::vector<WalkStep> cycle_through(const Solid& solid, const WalkStep& step) const {
    std::vector<WalkStep> cycle{step};
    std::vector<WalkStep> descent;
    for (Vertex ahead = step.to, behind = step.from; ahead != behind;) {
      if (depth[ahead.index()] >= depth[behind.index()]) {
        ahead = cycle.emplace_back(upward[ahead.index()]).to;
      } else {
        behind = descent.emplace_back(backwards(solid, upward[behind.index()])).from;
      }
    }
    cycle.insert(cycle.end(), descent.rbegin(), descent.rend());
    return cycle;
  }

  std::vector<WalkStep> upward;
  std::vector<Index> depth;
  std::vector<bool> uses;
};

}  // namespace

std::optional<std::vector<HalfEdge>> shortest_edge_path(const Solid& solid, Vertex from, Vertex to) {
  for (const Vertex end : {from, to}) detail::Access::checked(detail::Access::store(solid), end);
  const graph::VertexGraph view(solid);
  std::vector<graph::Link> arrivals(num_vertices(view));
  const auto arrival = boost::make_iterator_property_map(arrivals.begin(), get(boost::vertex_index, view));
  const auto recorder = boost::record_edge_predecessors(arrival, boost::on_edge_relaxed());
  boost::dijkstra_shortest_paths_no_color_map(view, from, boost::visitor(boost::make_dijkstra_visitor(recorder)));

  std::vector<HalfEdge> path;
  for (Vertex at = to; at != from; at = solid.origin(path.back())) {
    if (!path.emplace_back(arrival[at].half_edge)) return std::nullopt;
  }
  std::ranges::reverse(path);
  return path;
}

// The tree-cotree decomposition (Eppstein, "Dynamic generators of topologically embedded graphs", 2003): what neither
// a spanning forest of the vertices nor one of the faces uses closes the cycles.
std::vector<std::vector<WalkStep>> homology_cycles(const Solid& solid) {
  const std::vector<WalkStep> steps = edges_and_cuts(solid);
  const SpanningForest forest(solid, steps);
  detail::DisjointSets dual_forest(solid.index_bound<Face>());
  std::vector<std::vector<WalkStep>> cycles;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const HalfEdge along = steps[i].along;
    if (forest.uses[i]) continue;
    if (along && dual_forest.unite(solid.face(along).index(), solid.face(solid.twin(along)).index())) continue;
    cycles.push_back(forest.cycle_through(solid, steps[i]));
  }
  return cycles;
}

}  // namespace brep
