#pragma once

#include <brep/topology/solid.hpp>

#include "core/parallel.hpp"

namespace brep::detail {

/// parallel_for() over the solid's entities of one kind: calls `work(handle)` for each.
template <class H, class Work>
void parallel_for_each(const Solid& solid, const Work& work, const ProgressCallback& progress = {},
                       std::string_view stage = {}) {
  parallel_for(solid.index_bound<H>(), progress, stage, [&](std::size_t index) {
    if (const H handle = solid.find<H>(static_cast<Index>(index))) work(handle);
  });
}

}  // namespace brep::detail
