#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "core/math.hpp"

namespace brep::detail {

/// A balanced hierarchy over a fixed list of boxes, which are known by their places in that list.
template <int Dim>
class BoxTree {
 public:
  using Item = std::uint32_t;

  BoxTree() = default;

  /// Empty boxes are left out. O(n log n).
  explicit BoxTree(std::span<const Box<Dim>> boxes) {
    std::vector<Leaf> leaves;
    leaves.reserve(boxes.size());
    for (Item i = 0; i < boxes.size(); ++i) {
      if (!boxes[i].isEmpty()) leaves.push_back({boxes[i].center(), i});
    }
    nodes_.reserve(2 * leaves.size());
    if (!leaves.empty()) build(boxes, leaves);
  }

  Box<Dim> bounds() const { return nodes_.empty() ? Box<Dim>() : nodes_[0].box; }

  /// Calls `visit(item)` for each box that `accept(box)` takes, and that lies under none that it rejects.
  template <class Accept, class Visit>
  void search(const Accept& accept, const Visit& visit) const {
    for (Item at = 0; at < nodes_.size();) {
      const Node& node = nodes_[at];
      const bool accepted = accept(node.box);
      if (accepted && node.size == 1) visit(node.item);
      at += accepted ? 1 : node.size;
    }
  }

  /// Calls `visit(item)` for each box that meets `box`.
  template <class Visit>
  void overlapping(const Box<Dim>& box, const Visit& visit) const {
    search([&](const Box<Dim>& other) { return meet(box, other); }, visit);
  }

  /// Calls `visit(a, b)` once for each pair of different boxes that meet.
  template <class Visit>
  void overlapping_pairs(const Visit& visit) const {
    for (Item at = 0; at < nodes_.size(); ++at) {
      if (nodes_[at].size > 1) pairs(at + 1, *this, second_child(at), visit);
    }
  }

  /// Calls `visit(mine, theirs)` for each box here that meets one of `other`.
  template <class Visit>
  void overlapping_pairs(const BoxTree& other, const Visit& visit) const {
    if (!nodes_.empty() && !other.nodes_.empty()) pairs(0, other, 0, visit);
  }

  /// The least `distance(item)` under `reach`, or `reach`. Nearer boxes come first, and those further from `point`
  /// than the best so far are passed over.
  template <class Distance>
  double nearest(const Vec<Dim>& point, const Distance& distance, double reach = infinity) const {
    if (!nodes_.empty()) descend(0, point, distance, reach);
    return reach;
  }

 private:
  // Nodes are in depth-first order: a node's first child follows it, and `size` counts its whole subtree.
  struct Node {
    Box<Dim> box;
    Item size = 1;
    Item item = 0;
  };
  struct Leaf {
    Vec<Dim> centre;
    Item item;
  };

  static bool meet(const Box<Dim>& a, const Box<Dim>& b) {
    int apart = 0;
    for (int i = 0; i < Dim; ++i) apart += int{a.min()[i] > b.max()[i]} + int{b.min()[i] > a.max()[i]};
    return apart == 0;
  }

  Item second_child(Item at) const { return at + 1 + nodes_[at + 1].size; }

  void build(std::span<const Box<Dim>> boxes, std::span<Leaf> leaves) {
    const auto at = static_cast<Item>(nodes_.size());
    nodes_.push_back({boxes[leaves[0].item], static_cast<Item>(2 * leaves.size() - 1), leaves[0].item});
    if (leaves.size() == 1) return;
    const std::size_t half = leaves.size() / 2;
    if (leaves.size() > 2) {
      Box<Dim> centres;
      for (const Leaf& leaf : leaves) centres.extend(leaf.centre);
      Eigen::Index axis = 0;
      centres.sizes().maxCoeff(&axis);
      std::nth_element(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(half), leaves.end(),
                       [axis](const Leaf& a, const Leaf& b) { return a.centre[axis] < b.centre[axis]; });
    }
    build(boxes, leaves.first(half));
    build(boxes, leaves.subspan(half));
    nodes_[at].box = nodes_[at + 1].box.merged(nodes_[second_child(at)].box);
  }

  template <class Visit>
  void pairs(Item mine, const BoxTree& other, Item theirs, const Visit& visit) const {
    const Node& a = nodes_[mine];
    const Node& b = other.nodes_[theirs];
    if (!meet(a.box, b.box)) return;
    if (a.size == 1 && b.size == 1) {
      visit(a.item, b.item);
    } else if (a.size >= b.size) {
      pairs(mine + 1, other, theirs, visit);
      pairs(second_child(mine), other, theirs, visit);
    } else {
      pairs(mine, other, theirs + 1, visit);
      pairs(mine, other, other.second_child(theirs), visit);
    }
  }

  template <class Distance>
  void descend(Item at, const Vec<Dim>& point, const Distance& distance, double& best) const {
    if (nodes_[at].box.squaredExteriorDistance(point) > best * best) return;
    if (nodes_[at].size == 1) {
      best = std::min(best, distance(nodes_[at].item));
      return;
    }
    Item near = at + 1;
    Item far = second_child(at);
    if (nodes_[far].box.squaredExteriorDistance(point) < nodes_[near].box.squaredExteriorDistance(point)) {
      std::swap(near, far);
    }
    descend(near, point, distance, best);
    descend(far, point, distance, best);
  }

  std::vector<Node> nodes_;
};

}  // namespace brep::detail
