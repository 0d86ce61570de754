#pragma once

#include <brep/topology/adjacency.hpp>

namespace brep::detail {

/// Numbers a solid's entities of one kind from 0 in order of index, without the gaps that dead ones leave.
template <class H>
class Ranks {
 public:
  explicit Ranks(const Solid& solid) : ranks_(solid.index_bound<H>(), no_index) {
    for (const H handle : all<H>(solid)) ranks_[handle.index()] = count_++;
  }

  /// no_index for a default handle.
  Index operator[](H handle) const { return handle ? ranks_[handle.index()] : no_index; }
  Index count() const { return count_; }

 private:
  std::vector<Index> ranks_;
  Index count_ = 0;
};

}  // namespace brep::detail
