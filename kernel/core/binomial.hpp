#pragma once

#include <array>
#include <cstddef>

namespace brep::detail {

/// n choose k, for k up to n.
inline double binomial(std::size_t n, std::size_t k) {
  constexpr std::size_t rows = 48;
  static constexpr auto triangle = [] {
    std::array<std::array<double, rows>, rows> table{};
    for (std::size_t i = 0; i < rows; ++i) {
      table[i][0] = 1;
      for (std::size_t j = 1; j <= i; ++j) table[i][j] = table[i - 1][j - 1] + table[i - 1][j];
    }
    return table;
  }();
  if (n < rows) return triangle[n][k];
  double product = 1;
  for (std::size_t i = 1; i <= k; ++i) product = product * static_cast<double>(n + 1 - i) / static_cast<double>(i);
  return product;
}

}  // namespace brep::detail
