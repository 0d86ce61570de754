#pragma once

#if __has_include(<catch2/matchers/catch_matchers.hpp>)
#include <catch2/catch_test_macros.hpp>
#include <catch2/catch_tostring.hpp>
#include <catch2/matchers/catch_matchers.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <brep/testing/claims.hpp>
#include <brep/testing/random.hpp>

namespace brep::detail {
#if __has_include(<catch2/matchers/catch_matchers.hpp>)
using SolidMatcherBase = Catch::Matchers::MatcherBase<Solid>;
#else
using SolidMatcherBase = Catch::MatcherBase<Solid>;
#endif
}  // namespace brep::detail

// Matchers for Catch2 2.13 and 3, as in CHECK_THAT(solid, testing::IsValid() && testing::HasGenus(1)).
// claims.hpp says what each one means. Include this before comparing solids' counts, so that Catch2 can print them.
namespace brep::testing {

class SolidMatcher final : public detail::SolidMatcherBase {
 public:
  explicit SolidMatcher(std::function<Verdict(const Solid&)> claim) : claim_(std::move(claim)) {}

  bool match(const Solid& solid) const override {
    last_ = claim_(solid);
    forget_description(*this);
    return last_.holds;
  }
  std::string describe() const override { return last_.message; }

 private:
  // Most releases of Catch2 keep the first description, which would be wrong for the next solid.
  template <class Self>
  static void forget_description(const Self& self) {
    if constexpr (requires { self.m_cachedToString; }) self.m_cachedToString.clear();
  }

  std::function<Verdict(const Solid&)> claim_;
  mutable Verdict last_{false, "(not tried)"};
};

inline SolidMatcher IsValid(Validity level = Validity::intersection_free) {
  return SolidMatcher([=](const Solid& solid) { return is_valid(solid, level); });
}
inline SolidMatcher SatisfiesEulerPoincare() { return SolidMatcher(satisfies_euler_poincare); }
inline SolidMatcher HasCounts(const Census& counts) {
  return SolidMatcher([=](const Solid& solid) { return has_counts(solid, counts); });
}
inline SolidMatcher HasGenus(std::int64_t genus) {
  return SolidMatcher([=](const Solid& solid) { return has_genus(solid, genus); });
}
inline SolidMatcher HasVolume(double volume, double relative = 1e-9) {
  return SolidMatcher([=](const Solid& solid) { return has_volume(solid, volume, relative); });
}
inline SolidMatcher HasArea(double area, double relative = 1e-9) {
  return SolidMatcher([=](const Solid& solid) { return has_area(solid, area, relative); });
}
inline SolidMatcher HasTopologyOf(Solid other) {
  return SolidMatcher([other = std::move(other)](const Solid& solid) { return has_topology_of(solid, other); });
}

}  // namespace brep::testing

template <>
struct Catch::StringMaker<brep::Census> {
  static std::string convert(const brep::Census& counts) { return to_string(counts); }
};

template <>
struct Catch::StringMaker<brep::Solid> {
  static std::string convert(const brep::Solid& solid) { return "the solid " + to_string(census(solid)); }
};
