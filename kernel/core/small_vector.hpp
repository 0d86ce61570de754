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

namespace brep::detail {

template <class T, std::size_t InPlace = 8>
using SmallVector = boost::container::small_vector<T, InPlace>;

}  // namespace brep::detail
