#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/box_tree.hpp"
#include "profile/plane.hpp"

namespace brep::detail {

/// Boxes over the segments of closed paths, which must outlive it. Segments that follow each other lie near each
/// other, so each contour's tree just halves its list, and is built in linear time.
class ContourIndex {
 public:
  /// A segment by its contour and its place in that.
  struct Place {
    std::uint32_t contour = 0;
    std::uint32_t segment = 0;
  };

  /// Boxes are grown by `margin`. No contour may be without segments.
  ContourIndex(std::span<const Path> contours, double margin);

  /// Calls `visit(a, b)` for each pair of segments whose boxes meet, until it gives false; a comes before b if
  /// they share a contour. Gives whether it never did.
  template <class Visit>
  bool all_pairs(const Visit& visit) const {
    for (std::uint32_t contour = 0; contour < contours_.size(); ++contour) {
      if (!pairs_within(root(contour), visit)) return false;
    }
    bool all = true;
    tree_.overlapping_pairs(
        [&](std::uint32_t a, std::uint32_t b) { all = all && pairs_between(root(a), root(b), visit); });
    return all;
  }

  /// How many times `contour` runs counter-clockwise around `point`.
  int winding(std::uint32_t contour, const Vec2& point) const { return crossings(root(contour), point); }

  /// Of the contours that `admit(other)` takes, the one with the least `size` that winds around the start of
  /// `contour`; or `contour` itself, if there is none.
  template <class Admit>
  std::uint32_t enclosing(std::uint32_t contour, std::span<const double> size, const Admit& admit) const {
    const Vec2& point = contours_[contour].start();
    SmallVector<std::uint32_t> around;
    tree_.overlapping(Box2(point), [&](std::uint32_t other) {
      if (other != contour && admit(other)) around.push_back(other);
    });
    while (!around.empty()) {
      const auto least = std::ranges::min_element(around, {}, [&](std::uint32_t c) { return std::abs(size[c]); });
      if (winding(*least, point) != 0) return *least;
      around.erase(least);
    }
    return contour;
  }

 private:
  // A run of one contour's segments. Its box is boxes_[box], and those of its halves follow depth first.
  struct Run {
    std::uint32_t contour;
    std::uint32_t first;
    std::uint32_t count;
    std::uint32_t box;

    Run front() const { return {contour, first, count / 2, box + 1}; }
    Run back() const { return {contour, first + count / 2, count - count / 2, box + count / 2 * 2}; }
  };

  Run root(std::uint32_t contour) const {
    return {contour, 0, static_cast<std::uint32_t>(contours_[contour].segments().size()), roots_[contour]};
  }

  void build(const Run& run, double margin);
  int crossings(const Run& run, const Vec2& point) const;

  template <class Visit>
  bool pairs_within(const Run& run, const Visit& visit) const {
    return run.count < 2 || (pairs_within(run.front(), visit) && pairs_within(run.back(), visit) &&
                             pairs_between(run.front(), run.back(), visit));
  }

  template <class Visit>
  bool pairs_between(const Run& a, const Run& b, const Visit& visit) const {
    if (!boxes_[a.box].intersects(boxes_[b.box])) return true;
    if (a.count == 1 && b.count == 1) return visit(Place{a.contour, a.first}, Place{b.contour, b.first});
    if (a.count >= b.count) return pairs_between(a.front(), b, visit) && pairs_between(a.back(), b, visit);
    return pairs_between(a, b.front(), visit) && pairs_between(a, b.back(), visit);
  }

  std::span<const Path> contours_;
  std::vector<std::uint32_t> roots_;
  std::vector<Box2> boxes_;
  BoxTree<2> tree_;  // Over whole contours.
};

}  // namespace brep::detail
