#include "core/roots.hpp"

#include "core/binomial.hpp"

namespace brep::detail {
namespace {

Bernstein::Coefficients binomials(std::size_t n) {
  Bernstein::Coefficients row(n + 1, 1.0);
  for (std::size_t k = 1; k < n; ++k) row[k] = binomial(n, k);
  return row;
}

Bernstein raised(const Bernstein& p, std::size_t degree) {
  return p * Bernstein(Bernstein::Coefficients(degree - p.degree() + 1, 1.0));
}

struct SignPattern {
  int changes = 0;
  double first = 0;  // The first and the last coefficient that are not zero.
  double last = 0;
};

SignPattern sign_pattern(const Bernstein& p) {
  SignPattern pattern;
  for (const double c : p.coefficients()) {
    if (c == 0) continue;
    if (pattern.first == 0) pattern.first = c;
    if (pattern.last != 0 && (c < 0) != (pattern.last < 0)) ++pattern.changes;
    pattern.last = c;
  }
  return pattern;
}

// `p` divided by t or 1 - t until it is zero at neither end. Its signs inside are unchanged.
Bernstein without_end_roots(const Bernstein& p) {
  Bernstein::Coefficients c = p.coefficients();
  while (c.size() > 1 && (c.front() == 0 || c.back() == 0)) {
    const std::size_t degree = c.size() - 1;
    const bool at_start = c.front() == 0;
    for (std::size_t i = 0; i < degree; ++i) {
      const double quotient = at_start ? c[i + 1] / static_cast<double>(i + 1) : c[i] / static_cast<double>(degree - i);
      c[i] = static_cast<double>(degree) * quotient;
    }
    c.pop_back();
  }
  return Bernstein(std::move(c));
}

// By Descartes' rule, one sign change in the coefficients means exactly one root. More mean halving.
void isolate(const Bernstein& p, Interval range, Roots& roots) {
  const SignPattern pattern = sign_pattern(p);
  if (pattern.changes == 0) return;
  if (pattern.changes == 1) {
    const Bernstein inner = without_end_roots(p);
    const auto slope = [&](double t) { return inner.slope(t); };
    roots.push_back(range.at(newton_root(slope, 0, 1, inner.coefficients().front(), inner.coefficients().back())));
    return;
  }
  if (range.length() <= rounding) {
    if (pattern.changes % 2 == 1) roots.push_back(range.middle());
    return;
  }
  const auto [before, after] = p.split(0.5);
  isolate(before, {range.low, range.middle()}, roots);
  if (after.coefficients().front() == 0 && (sign_pattern(before).last < 0) != (sign_pattern(after).first < 0)) {
    roots.push_back(range.middle());
  }
  isolate(after, {range.middle(), range.high}, roots);
}

}  // namespace

Roots quadratic_roots(double a, double b, double c) {
  if (a == 0) return b == 0 ? Roots{} : Roots{-c / b};
  const double discriminant = b * b - 4 * a * c;
  if (!(discriminant >= 0)) return {};
  const double q = -0.5 * (b + std::copysign(std::sqrt(discriminant), b));
  if (q == 0) return {0.0};
  const Interval both = between(q / a, c / q);
  return {both.low, both.high};
}

// Horner's scheme in t and 1 - t for the two polynomials of one degree less, between which this one interpolates.
Slope Bernstein::slope(double t) const {
  if (degree() == 0) return {coefficients_[0], 0};
  double first = coefficients_[0];
  double second = coefficients_[1];
  double power = 1;
  for (std::size_t i = 1; i < degree(); ++i) {
    power *= t;
    const double weight = binomial(degree() - 1, i) * power;
    first = first * (1 - t) + weight * coefficients_[i];
    second = second * (1 - t) + weight * coefficients_[i + 1];
  }
  return {first * (1 - t) + second * t, static_cast<double>(degree()) * (second - first)};
}

Bernstein Bernstein::derivative() const {
  if (degree() == 0) return {};
  Coefficients result(degree());
  for (std::size_t i = 0; i < degree(); ++i) {
    result[i] = static_cast<double>(degree()) * (coefficients_[i + 1] - coefficients_[i]);
  }
  return Bernstein(std::move(result));
}

std::pair<Bernstein, Bernstein> Bernstein::split(double t) const {
  Coefficients before(degree() + 1);
  Coefficients after = coefficients_;
  for (std::size_t level = 0; level <= degree(); ++level) {
    before[level] = after[0];
    for (std::size_t i = 0; i + level < degree(); ++i) after[i] = after[i] * (1 - t) + after[i + 1] * t;
  }
  return {Bernstein(std::move(before)), Bernstein(std::move(after))};
}

Interval Bernstein::hull() const {
  const auto [low, high] = std::minmax_element(coefficients_.begin(), coefficients_.end());
  return {*low, *high};
}

Roots Bernstein::roots() const {
  Roots found;
  if (std::ranges::all_of(coefficients_, [](double c) { return std::isfinite(c); })) isolate(*this, {0, 1}, found);
  return found;
}

Bernstein operator+(const Bernstein& a, const Bernstein& b) {
  if (a.degree() < b.degree()) return raised(a, b.degree()) + b;
  if (b.degree() < a.degree()) return a + raised(b, a.degree());
  Bernstein sum = a;
  for (std::size_t i = 0; i <= a.degree(); ++i) sum.coefficients_[i] += b.coefficients_[i];
  return sum;
}

Bernstein operator*(const Bernstein& a, const Bernstein& b) {
  const Bernstein::Coefficients of_a = binomials(a.degree());
  const Bernstein::Coefficients of_b = binomials(b.degree());
  const Bernstein::Coefficients of_product = binomials(a.degree() + b.degree());
  Bernstein::Coefficients product(of_product.size(), 0.0);
  for (std::size_t i = 0; i <= a.degree(); ++i) {
    const double scaled = of_a[i] * a.coefficients_[i];
    for (std::size_t j = 0; j <= b.degree(); ++j) product[i + j] += scaled * of_b[j] * b.coefficients_[j];
  }
  for (std::size_t k = 0; k < product.size(); ++k) product[k] /= of_product[k];
  return Bernstein(std::move(product));
}

Bernstein operator*(double factor, Bernstein a) {
  for (double& c : a.coefficients_) c *= factor;
  return a;
}

}  // namespace brep::detail
