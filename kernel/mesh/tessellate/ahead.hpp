#pragma once

#include <atomic>
#include <brep/core/error.hpp>
#include <optional>
#include <vector>

#include "core/parallel.hpp"

namespace brep::detail {

/// Does `take(i, make(i))` for each i under `count`, in order. Threads make results ahead, until their size() adds up
/// to `room` or one fails. So `take` can refuse too large a total before memory runs out, and errors come in order.
template <class Make, class Take>
void make_ahead(std::size_t count, double room, const ProgressCallback& progress, const Make& make, const Take& take) {
  std::vector<std::optional<decltype(make(count))>> ahead(count);
  std::atomic<std::size_t> total = 0;
  std::atomic<bool> stopped = false;
  parallel_for(count, progress, "tessellating", [&](std::size_t i) {
    try {
      if (!stopped && static_cast<double>(total += ahead[i].emplace(make(i)).size()) > room) stopped = true;
    } catch (const Error&) {
      stopped = true;
    }
  });
  for (std::size_t i = 0; i < count; ++i) take(i, ahead[i] ? std::move(*ahead[i]) : make(i));
}

}  // namespace brep::detail
