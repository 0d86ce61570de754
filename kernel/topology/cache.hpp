#pragma once

#include <brep/topology/solid.hpp>

namespace brep::detail {

/// A solid's one slot for what `query` works out about it. Any change or undo empties it, a copy starts empty, and a
/// move takes it along. All callers must use one `Derived` type, which guards its own lazy parts.
class CacheSlot {
 public:
  /// What the slot holds, made by `make()`, which gives a std::unique_ptr<Derived>, if it is empty. Threads that race
  /// may each make one, and all get the first.
  template <class Derived, class Make>
  static Derived& get(const Solid& solid, const Make& make) {
    Cache* held = solid.cache_.load(std::memory_order_acquire);
    if (held == nullptr) {
      std::unique_ptr<Derived> made = make();
      if (solid.cache_.compare_exchange_strong(held, made.get(), std::memory_order_acq_rel)) held = made.release();
    }
    return static_cast<Derived&>(*held);
  }

  /// Empties the slot. An operation that can keep the cache up to date takes it out first, and puts it back after.
  static std::unique_ptr<Cache> take(Solid& solid) noexcept {
    Cache* held = solid.cache_.load(std::memory_order_relaxed);
    solid.cache_.store(nullptr, std::memory_order_relaxed);
    return std::unique_ptr<Cache>(held);
  }

  static void put(Solid& solid, std::unique_ptr<Cache> cache) noexcept {
    take(solid);
    solid.cache_.store(cache.release(), std::memory_order_relaxed);
  }
};

}  // namespace brep::detail
