#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

namespace brep::detail {

/// Union-find over 0, 1, 2, ... The least member of each set stands for it, so results do not depend on order.
class DisjointSets {
 public:
  DisjointSets() = default;
  explicit DisjointSets(std::size_t count) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0U); }

  /// Adds a set of one and gives its member.
  std::uint32_t add() { return parent_.emplace_back(static_cast<std::uint32_t>(parent_.size())); }

  std::uint32_t find(std::uint32_t member) {
    while (parent_[member] != member) {
      parent_[member] = parent_[parent_[member]];
      member = parent_[member];
    }
    return member;
  }

  /// Joins two sets. False if they were one already.
  bool unite(std::uint32_t a, std::uint32_t b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    parent_[a < b ? b : a] = a < b ? a : b;
    return true;
  }

 private:
  std::vector<std::uint32_t> parent_;
};

}  // namespace brep::detail
