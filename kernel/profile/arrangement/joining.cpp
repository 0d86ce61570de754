#include "profile/arrangement/joining.hpp"
#include "profile/segment_edit.hpp"

#include <algorithm>

namespace brep::detail {
namespace {

// `first` carried on for `ratio` of its own parameter range, if that retraces `second`.
std::optional<Segment> carried_on(const Segment& first, const Segment& second, double ratio, double slack) {
  for (const double t : {1.0, 0.35, 0.7}) {
    if (!((first.point(1 + ratio * t) - second.point(t)).norm() <= slack)) return std::nullopt;
  }
  if (first.is_conic() && first.start() != second.end() && span_of(first) * (1 + ratio) > two_pi) return std::nullopt;
  return with_ends(part_of(first, {0, 1 + ratio}), first.start(), second.end());
}

std::optional<Segment> as_one(const Segment& first, const ContourPiece& next, Joining joining, double slack) {
  const Segment& second = next.curve;
  if (next.is_pinned || first.kind() != second.kind() || first.tag() != second.tag()) return std::nullopt;
  if (joining == Joining::same_number && first.number() != second.number()) return std::nullopt;
  const double ratio = second.jet(0).first.norm() / first.jet(1).first.norm();
  if (!(ratio > 0 && ratio < infinity)) return std::nullopt;
  // The longer one is carried on, so that its rounding errors do not grow.
  if (ratio <= 1) return carried_on(first, second, ratio, slack);
  const std::optional<Segment> backward = carried_on(reversed(second), reversed(first), 1 / ratio, slack);
  return backward ? std::optional(reversed(*backward)) : std::nullopt;
}

}  // namespace

Path joined_contour(std::span<const ContourPiece> pieces, Joining joining, double slack) {
  const std::size_t count = pieces.size();
  std::size_t start = 0;
  while (start < count && as_one(pieces[(start + count - 1) % count].curve, pieces[start], joining, slack)) ++start;
  Segment run = pieces[start % count].curve;
  Path contour(run.start());
  const auto finish_run = [&] { contour.append(simpler(run, slack).value_or(run)); };
  for (std::size_t i = 1; i < count; ++i) {
    const ContourPiece& piece = pieces[(start + i) % count];
    const std::optional<Segment> longer = as_one(run, piece, joining, slack);
    if (!longer) finish_run();
    run = longer.value_or(piece.curve);
  }
  finish_run();
  return contour;
}

}  // namespace brep::detail
