#pragma once

#include <boost/graph/graph_traits.hpp>
#include <boost/graph/properties.hpp>
#include <boost/iterator/transform_iterator.hpp>
#include <boost/property_map/property_map.hpp>
#include <brep/topology/adjacency.hpp>
#include <memory>

// A solid as Boost.Graph sees it. brep.hpp leaves this header out, since Boost is slow to compile.
namespace brep::graph {

/// An edge of either graph: a solid's edge, taken from the side of one half-edge. Both sides compare equal.
struct Link {
  HalfEdge half_edge;

  friend bool operator==(Link a, Link b) { return a.half_edge.index() / 2 == b.half_edge.index() / 2; }
  friend auto operator<=>(Link a, Link b) { return a.half_edge.index() / 2 <=> b.half_edge.index() / 2; }
};

/// Boost.Graph takes indices to have no gaps, so these count the living nodes and edges in the order of their handles.
template <class Node>
struct Numbering {
  explicit Numbering(const Solid& solid)
      : node_ranks(solid), edge_ranks(solid), nodes(detail::all<Node>(solid).begin(), {}) {}

  detail::Ranks<Node> node_ranks;
  detail::Ranks<Edge> edge_ranks;
  std::vector<Node> nodes;
};

/// An undirected multigraph whose nodes are a solid's vertices or faces, joined by its edges. It is an incidence,
/// adjacency, bidirectional, vertex-list and edge-list graph, and lasts until the solid changes or moves.
/// Making one takes linear time, and copying it constant time.
template <class Node>
class View {
  struct Outward {
    Link operator()(HalfEdge half) const { return {half}; }
  };
  struct Inward {
    const Solid* solid = nullptr;
    Link operator()(HalfEdge half) const { return {solid->twin(half)}; }
  };
  struct Forward {
    const Solid* solid = nullptr;
    Link operator()(Edge edge) const { return {solid->half_edge(edge)}; }
  };
  struct Beyond {
    const Solid* solid = nullptr;
    Node operator()(HalfEdge half) const { return node_of(*solid, solid->twin(half)); }
  };
  using Around = decltype(brep::half_edges(std::declval<const Solid&>(), Node()).begin());
  template <class H>
  using All = decltype(detail::all<H>(std::declval<const Solid&>()).begin());

 public:
  using vertex_descriptor = Node;
  using edge_descriptor = Link;
  using directed_category = boost::undirected_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  struct traversal_category : virtual boost::bidirectional_graph_tag,
                              virtual boost::adjacency_graph_tag,
                              virtual boost::vertex_list_graph_tag,
                              virtual boost::edge_list_graph_tag {};
  using vertex_iterator = All<Node>;
  using edge_iterator = boost::transform_iterator<Forward, All<Edge>>;
  using out_edge_iterator = boost::transform_iterator<Outward, Around>;
  using in_edge_iterator = boost::transform_iterator<Inward, Around>;
  using adjacency_iterator = boost::transform_iterator<Beyond, Around>;
  using vertices_size_type = std::size_t;
  using edges_size_type = std::size_t;
  using degree_size_type = std::size_t;

  explicit View(const Solid& solid) : solid_(&solid), numbering_(std::make_shared<const Numbering<Node>>(solid)) {}
  explicit View(const Solid&&) = delete;

  static Node null_vertex() { return {}; }
  const Solid& solid() const { return *solid_; }
  const std::shared_ptr<const Numbering<Node>>& numbering() const { return numbering_; }

  friend std::pair<vertex_iterator, vertex_iterator> vertices(const View& g) {
    return {detail::all<Node>(g.solid()).begin(), {}};
  }
  friend auto edges(const View& g) { return pair_of(detail::all<Edge>(g.solid()), Forward{g.solid_}); }
  friend std::size_t num_vertices(const View& g) { return g.numbering_->nodes.size(); }
  friend std::size_t num_edges(const View& g) { return g.numbering_->edge_ranks.count(); }

  /// The node with a vertex_index, which must be under num_vertices().
  friend Node vertex(std::size_t index, const View& g) { return g.numbering_->nodes.at(index); }

  /// An edge from one node to another, and whether there is one.
  friend std::pair<Link, bool> edge(Node from, Node to, const View& g) {
    for (const HalfEdge half : g.around(from)) {
      if (target(Link{half}, g) == to) return {{half}, true};
    }
    return {{}, false};
  }

  friend Node source(Link link, const View& g) { return node_of(g.solid(), link.half_edge); }
  friend Node target(Link link, const View& g) { return node_of(g.solid(), g.solid().twin(link.half_edge)); }

  friend auto out_edges(Node node, const View& g) { return pair_of(g.around(node), Outward{}); }
  friend auto in_edges(Node node, const View& g) { return pair_of(g.around(node), Inward{g.solid_}); }
  friend auto adjacent_vertices(Node node, const View& g) { return pair_of(g.around(node), Beyond{g.solid_}); }
  friend std::size_t degree(Node node, const View& g) {
    return static_cast<std::size_t>(std::ranges::distance(g.around(node)));
  }
  friend std::size_t out_degree(Node node, const View& g) { return degree(node, g); }
  friend std::size_t in_degree(Node node, const View& g) { return degree(node, g); }

 private:
  static Node node_of(const Solid& solid, HalfEdge half) {
    if constexpr (std::is_same_v<Node, Vertex>) return solid.origin(half);
    if constexpr (std::is_same_v<Node, Face>) return solid.face(half);
  }

  template <class Range, class Function>
  static auto pair_of(const Range& range, Function function) {
    return std::pair(boost::make_transform_iterator(range.begin(), function),
                     boost::make_transform_iterator(range.end(), function));
  }

  auto around(Node node) const { return brep::half_edges(*solid_, node); }

  const Solid* solid_;
  std::shared_ptr<const Numbering<Node>> numbering_;
};

using VertexGraph = View<Vertex>;
using FaceGraph = View<Face>;

/// The readable property maps that `get(tag, graph)` gives: vertex_index and edge_index count from 0 without gaps, so
/// they are the handles' indices only if nothing was killed. edge_weight is an edge's length in the vertex graph, and 1
/// in the face graph.
template <class Node, class Tag>
struct PropertyMap {
  using key_type = std::conditional_t<std::is_same_v<Tag, boost::vertex_index_t>, Node, Link>;
  using value_type = std::conditional_t<std::is_same_v<Tag, boost::edge_weight_t>, double, std::size_t>;
  using reference = value_type;
  using category = boost::readable_property_map_tag;

  value_type operator[](key_type key) const {
    if constexpr (std::is_same_v<Tag, boost::vertex_index_t>) {
      return numbering->node_ranks[key];
    } else if constexpr (std::is_same_v<Tag, boost::edge_index_t>) {
      return numbering->edge_ranks[solid->edge(key.half_edge)];
    } else if constexpr (std::is_same_v<Node, Face>) {
      return 1;
    } else {
      const EdgeGeometry& geometry = solid->geometry(solid->edge(key.half_edge));
      if (geometry.curve) return length(geometry.curve, geometry.range);
      return (solid->point(solid->target(key.half_edge)) - solid->point(solid->origin(key.half_edge))).norm();
    }
  }
  friend value_type get(const PropertyMap& map, key_type key) { return map[key]; }

  const Solid* solid = nullptr;
  std::shared_ptr<const Numbering<Node>> numbering;
};

template <class Tag>
concept Property = std::is_same_v<Tag, boost::vertex_index_t> || std::is_same_v<Tag, boost::edge_index_t> ||
                   std::is_same_v<Tag, boost::edge_weight_t>;

template <Property Tag, class Node>
PropertyMap<Node, Tag> get(Tag /*tag*/, const View<Node>& graph) {
  return {&graph.solid(), graph.numbering()};
}

template <Property Tag, class Node>
auto get(Tag tag, const View<Node>& graph, typename PropertyMap<Node, Tag>::key_type key) {
  return get(tag, graph)[key];
}

}  // namespace brep::graph

template <class Node, brep::graph::Property Tag>
struct boost::property_map<brep::graph::View<Node>, Tag> {
  using type = brep::graph::PropertyMap<Node, Tag>;
  using const_type = type;
};
