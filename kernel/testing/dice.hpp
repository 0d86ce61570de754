#pragma once

#include <cstdint>
#include <iterator>
#include <random>

namespace brep::detail {

/// Random choices that are the same with every standard library, which its distributions are not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t cases) { return below(cases) == 0; }
  double between(double low, double high) {
    return low + (high - low) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }

  /// An item of a range that is not empty.
  template <class Range>
  auto among(const Range& range) {
    const std::size_t place = below(static_cast<std::size_t>(std::ranges::distance(range)));
    return *std::ranges::next(range.begin(), static_cast<std::ptrdiff_t>(place));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace brep::detail
