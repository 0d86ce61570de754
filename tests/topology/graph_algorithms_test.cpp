// Boost's algorithms on solids whose handles have gaps, against facts about polyhedra.
#include <boost/graph/biconnected_components.hpp>
#include <boost/graph/bipartite.hpp>
#include <boost/graph/boyer_myrvold_planar_test.hpp>
#include <boost/graph/connected_components.hpp>
#include <boost/graph/cuthill_mckee_ordering.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/graph/floyd_warshall_shortest.hpp>
#include <boost/graph/isomorphism.hpp>
#include <boost/graph/kruskal_min_spanning_tree.hpp>
#include <boost/graph/max_cardinality_matching.hpp>
#include <boost/graph/planar_face_traversal.hpp>
#include <boost/graph/prim_minimum_spanning_tree.hpp>
#include <boost/graph/sequential_vertex_coloring.hpp>
#include <brep/model/boolean.hpp>
#include <brep/model/primitives.hpp>
#include <brep/model/transform.hpp>
#include <brep/topology/graph.hpp>
#include <set>

#include "support/catch.hpp"

namespace brep::test {
namespace {

// A 3 x 2 x 1 box, left over from one that had holes.
Solid cut_box() {
  Solid solid = box({9, 2, 1});
  for (const double x : {5.0, 7.0}) solid -= translated(cylinder(0.5, 1), {x, 1, 0});
  solid -= translated(box({9, 4, 4}), {3, -1, -1});
  REQUIRE((solid.index_bound<Vertex>() > 8 && solid.index_bound<Edge>() > 12 && solid.index_bound<Face>() > 6));
  return solid;
}

template <class Value, class Graph>
auto by_node(std::vector<Value>& values, const Graph& view) {
  values.resize(num_vertices(view));
  return boost::make_iterator_property_map(values.begin(), get(boost::vertex_index, view));
}

struct FaceCounter : boost::planar_face_traversal_visitor {
  void begin_face() { ++faces; }
  int faces = 0;
};

}  // namespace

TEST_CASE("The graphs of a cut solid number their nodes and edges without gaps") {
  const Solid solid = cut_box();
  const graph::FaceGraph view(solid);
  CHECK((num_vertices(view) == 6 && num_edges(view) == 12));
  for (std::size_t i = 0; i < 6; ++i) CHECK(get(boost::vertex_index, view, vertex(i, view)) == i);
  std::size_t count = 0;
  for (const graph::Link link : boost::make_iterator_range(edges(view))) {
    CHECK(get(boost::edge_index, view, link) == count++);
    CHECK(edge(source(link, view), target(link, view), view) == std::pair(link, true));
  }
}

TEST_CASE("Boost finds that the edges of a cut box are those of a cube") {
  const Solid solid = cut_box();
  const graph::VertexGraph view(solid);
  std::vector<std::size_t> numbers;
  CHECK(boost::connected_components(view, by_node(numbers, view)) == 1);
  CHECK(boost::is_bipartite(view));
  std::vector<Vertex> nodes;
  boost::articulation_points(view, std::back_inserter(nodes));
  CHECK(nodes.empty());
  boost::cuthill_mckee_ordering(view, std::back_inserter(nodes));
  CHECK(std::set(nodes.begin(), nodes.end()).size() == 8);
  const auto mates = by_node(nodes, view);
  boost::edmonds_maximum_cardinality_matching(view, mates);
  CHECK(boost::matching_size(view, mates) == 4);
  const Solid cube = box({1, 1, 1});
  CHECK(boost::isomorphism(view, graph::VertexGraph(cube)));

  std::vector<std::vector<graph::Link>> orders;
  const auto embedding = by_node(orders, view);
  REQUIRE(boost::boyer_myrvold_planarity_test(boost::boyer_myrvold_params::graph = view,
                                              boost::boyer_myrvold_params::embedding = embedding));
  FaceCounter counter;
  boost::planar_face_traversal(view, embedding, counter);
  CHECK(counter.faces == 6);
}

TEST_CASE("Boost measures ways along the edges of a cut box") {
  const Solid solid = cut_box();
  const graph::VertexGraph view(solid);
  const Vertex start = vertex(0, view);
  const auto by_blocks = [&](Vertex to) {
    return WithinAbs((solid.point(to) - solid.point(start)).lpNorm<1>(), 1e-12);
  };
  std::vector<double> distances;
  const auto distance = by_node(distances, view);
  boost::dijkstra_shortest_paths(view, start, boost::distance_map(distance));
  std::map<Vertex, std::map<Vertex, double>> all_pairs;
  boost::floyd_warshall_all_pairs_shortest_paths(view, all_pairs);
  for (const Vertex to : vertices(solid)) {
    CHECK_THAT(distance[to], by_blocks(to));
    CHECK_THAT(all_pairs[start][to], by_blocks(to));
  }

  // A least spanning tree has four edges of 1, two of 2 and one of 3.
  std::vector<graph::Link> tree;
  boost::kruskal_minimum_spanning_tree(view, std::back_inserter(tree));
  double by_kruskal = 0;
  for (const graph::Link link : tree) by_kruskal += get(boost::edge_weight, view, link);
  std::vector<Vertex> parents;
  const auto parent = by_node(parents, view);
  boost::prim_minimum_spanning_tree(view, parent);
  double by_prim = 0;
  for (const Vertex to : vertices(solid)) by_prim += (solid.point(to) - solid.point(parent[to])).norm();
  CHECK_THAT(by_kruskal, WithinAbs(11, 1e-12));
  CHECK_THAT(by_prim, WithinAbs(11, 1e-12));
}

TEST_CASE("Boost colours the faces of a cut solid, and sees that a hole makes their graph no planar one") {
  const Solid plain = cut_box();
  const Solid drilled = plain - translated(cylinder(0.5, 1), {1, 1, 0});
  for (const Solid* solid : {&plain, &drilled}) {
    const graph::FaceGraph view(*solid);
    std::vector<std::size_t> colours;
    const auto colour = by_node(colours, view);
    CHECK(boost::sequential_vertex_coloring(view, colour) == 3);
    for (const graph::Link link : boost::make_iterator_range(edges(view)))
      CHECK(colour[source(link, view)] != colour[target(link, view)]);
    CHECK(boost::boyer_myrvold_planarity_test(view) == (solid == &plain));
  }
  // The rims of the hole are loops at vertices of their own.
  CHECK(boost::boyer_myrvold_planarity_test(graph::VertexGraph(drilled)));
}

}  // namespace brep::test
