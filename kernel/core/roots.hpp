#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include "core/math.hpp"

namespace brep::detail {

using Roots = SmallVector<double>;

/// A function's value and derivative at one place.
struct Slope {
  double value = 0;
  double derivative = 0;
};

/// The root of `f` between a and b, where it has the values fa and fb of opposite signs. `f` gives a Slope.
/// Newton's method, falling back on bisection whenever a step leaves the bracket or gains too little.
template <class Function>
double newton_root(const Function& f, double a, double b, double fa, double fb) {
  if (fa == 0) return a;
  if (fb == 0) return b;
  const double resolution = 0.25 * rounding * std::max({std::abs(a), std::abs(b), std::abs(b - a)});
  double t = a + (b - a) * fa / (fa - fb);
  double previous_step = 2 * std::abs(b - a);
  for (int round = 0; round < 100; ++round) {
    const Slope here = f(t);
    if (here.value == 0) return t;
    ((here.value < 0) == (fa < 0) ? a : b) = t;
    double next = t - here.value / here.derivative;
    // A tiny step outward leads to another root, just beyond the bracket.
    const bool inward = (here.derivative * (b - a) > 0) == (fa < 0);
    if (inward && std::abs(next - t) <= resolution) return t;
    if (!inward || !between(a, b).contains(next) || std::abs(next - t) > 0.7 * previous_step) next = 0.5 * (a + b);
    previous_step = std::abs(next - t);
    t = next;
    if (std::abs(b - a) <= resolution) break;
  }
  return t;
}

/// The same for a function that gives only its value: the secant takes the derivative's place.
template <class Function>
double bracketed_root(const Function& f, double a, double b, double fa, double fb) {
  std::pair<double, double> last = std::abs(fa) < std::abs(fb) ? std::pair(a, fa) : std::pair(b, fb);
  const auto with_secant = [&](double t) {
    const double value = f(t);
    const Slope slope{value, (value - last.second) / (t - last.first)};
    last = {t, value};
    return slope;
  };
  return newton_root(with_secant, a, b, fa, fb);
}

/// The real roots of a t^2 + b t + c in rising order, without cancellation. `a` may be zero.
Roots quadratic_roots(double a, double b, double c);

/// A polynomial on [0, 1] in the Bernstein basis, where its coefficients bound its values and its sign changes.
class Bernstein {
 public:
  using Coefficients = SmallVector<double, 16>;

  Bernstein() : coefficients_(1, 0.0) {}
  Bernstein(std::initializer_list<double> coefficients) : coefficients_(coefficients) {}
  explicit Bernstein(Coefficients coefficients) : coefficients_(std::move(coefficients)) {}

  std::size_t degree() const { return coefficients_.size() - 1; }
  const Coefficients& coefficients() const { return coefficients_; }

  double operator()(double t) const { return slope(t).value; }
  Slope slope(double t) const;
  Bernstein derivative() const;

  /// The parts before and after `t`, each again on [0, 1].
  std::pair<Bernstein, Bernstein> split(double t) const;

  /// A range that holds every value on [0, 1].
  Interval hull() const;

  /// Every place strictly inside (0, 1) where the sign changes, in rising order. A root of even order is no
  /// sign change: look for those among the roots of the derivative.
  Roots roots() const;

  friend Bernstein operator+(const Bernstein& a, const Bernstein& b);
  friend Bernstein operator-(const Bernstein& a, const Bernstein& b) { return a + -1.0 * b; }
  friend Bernstein operator*(const Bernstein& a, const Bernstein& b);
  friend Bernstein operator*(double factor, Bernstein a);

 private:
  Coefficients coefficients_;
};

}  // namespace brep::detail
