#pragma once

// GCC 12 cannot see that a small vector's inline storage goes on past its base class, and warns of overruns there.
#pragma GCC diagnostic push
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Warray-bounds"
#pragma GCC diagnostic ignored "-Wstringop-overread"
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

#include <memory>

namespace brep::detail {

template <class T, std::size_t InPlace = 8>
class SmallVector : public boost::container::small_vector<T, InPlace> {
  using Base = boost::container::small_vector<T, InPlace>;

 public:
  using Base::Base;
  SmallVector() = default;
  SmallVector(const SmallVector&) = default;
  SmallVector(SmallVector&&) noexcept = default;
  SmallVector& operator=(const SmallVector&) = default;

  // Boost's own is noexcept, yet allocates if this one has been moved from, since that loses its inline storage. The
  // program would then end when memory runs out.
  SmallVector& operator=(SmallVector&& other) noexcept {
    if (this == &other) return *this;
    std::destroy_at(this);
    return *std::construct_at(this, std::move(other));
  }
};

}  // namespace brep::detail
