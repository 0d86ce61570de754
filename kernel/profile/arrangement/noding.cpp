// Noding by snapping to a fixed point. Each round looks at the pairs of strands of which one is new. A strand that
// passes within reach of a vertex is cut and bent to it; two that then share both ends and stay within reach are
// merged; and two that still cross or touch get a vertex there. Bending may make new contacts, so rounds go on until
// one changes nothing. That last round is the proof: the result rests on no assumption that earlier decisions agree.
// Vertices keep twice the reach between them, so that bending a strand to one always leaves shorter strands.
#include "profile/arrangement/noding.hpp"

#include <utility>

#include "core/box_tree.hpp"
#include "profile/arrangement/contacts.hpp"
#include "profile/arrangement/point_grid.hpp"
#include "profile/segment_edit.hpp"

namespace brep::detail {
namespace {

// Real drawings settle in under ten rounds.
constexpr int most_noding_rounds = 40;

// A curve that is no larger than this many reaches has no shape that snapping would keep.
constexpr double shapeless_size = 8;

class Noder {
 public:
  explicit Noder(double reach) : reach_(reach), grid_(2 * reach) {}

  std::optional<PlanarGraph> run(std::span<const WeightedSegment> segments) {
    // The ends that were drawn are numbered first, so that other points snap to them.
    std::vector<std::array<std::uint32_t, 2>> ends;
    ends.reserve(segments.size());
    for (const WeightedSegment& s : segments)
      ends.push_back({grid_.number(s.curve.start()), grid_.number(s.curve.end())});
    for (std::size_t i = 0; i < segments.size(); ++i)
      add({segments[i].curve, segments[i].weight, ends[i][0], ends[i][1]});
    for (int round = 0; round < most_noding_rounds; ++round) {
      find_cuts();
      graph_.was_changed |= !cuts_.empty() || !graph_.doubled.empty();
      apply_cuts();
      if (first_new_ < graph_.strands.size()) continue;
      graph_.reach = reach_;
      graph_.vertices = grid_.points();
      return std::move(graph_);
    }
    return std::nullopt;
  }

 private:
  struct Cut {
    std::uint32_t strand;
    double t;
    std::uint32_t vertex;

    auto operator<=>(const Cut&) const = default;
  };

  // Adds `strand`, whose curve ends near its vertices, in gentle pieces that end on them.
  void add(Strand strand) {
    const Vec2 start = grid_.points()[strand.from];
    const Vec2 end = grid_.points()[strand.to];
    Segment& curve = strand.curve;
    const bool is_tiny = rough_bounds(curve).sizes().maxCoeff() <= shapeless_size * reach_;
    graph_.was_changed |= is_tiny;
    if (is_tiny || curve.kind() == SegmentKind::line) {
      if (strand.from == strand.to) return;
      curve = named_as(Segment::line(start, end), curve);
    } else if (curve.start() != start || curve.end() != end) {
      curve = with_ends(curve, start, end);
    }
    if (strand.from != strand.to && is_gentle(curve)) {
      graph_.strands.push_back(std::move(strand));
      return;
    }
    const std::uint32_t middle = grid_.number(curve.point(0.5));
    add({part_of(curve, {0, 0.5}), strand.weight, strand.from, middle});
    add({part_of(curve, {0.5, 1}), strand.weight, middle, strand.to});
  }

  void find_cuts() {
    std::vector<Box2> boxes;
    hulls_.clear();
    for (const Strand& strand : graph_.strands) {
      hulls_.push_back(hull_of(strand.curve));
      boxes.push_back(grown(hulls_.back().box(), reach_));
    }
    is_gone_.assign(boxes.size(), false);
    const BoxTree<2> fresh{std::span<const Box2>(boxes).subspan(first_new_)};
    fresh.overlapping_pairs(
        [&](std::uint32_t a, std::uint32_t b) { examine(first_new_ + std::min(a, b), first_new_ + std::max(a, b)); });
    for (std::uint32_t old = 0; old < first_new_; ++old) {
      fresh.overlapping(boxes[old], [&](std::uint32_t b) { examine(old, first_new_ + b); });
    }
  }

  void examine(std::uint32_t a, std::uint32_t b) {
    if (is_gone_[a] || is_gone_[b] || are_apart(hulls_[a], hulls_[b], reach_)) return;
    const Strand& first = graph_.strands[a];
    const Strand& second = graph_.strands[b];
    const std::size_t before = cuts_.size();
    for (const std::uint32_t vertex : {second.from, second.to}) snap_to(a, vertex);
    for (const std::uint32_t vertex : {first.from, first.to}) snap_to(b, vertex);
    if (cuts_.size() > before) return;
    if (coincide(first, second)) {
      merge(a, b);
      return;
    }
    for (const Contact& contact : contacts(first.curve, second.curve, reach_)) {
      const std::uint32_t vertex = grid_.number(contact.point);
      if (!ends_at(a, vertex)) cuts_.push_back({a, contact.on_first, vertex});
      if (!ends_at(b, vertex)) cuts_.push_back({b, contact.on_second, vertex});
    }
  }

  bool ends_at(std::uint32_t strand, std::uint32_t vertex) const {
    return graph_.strands[strand].from == vertex || graph_.strands[strand].to == vertex;
  }

  std::optional<double> within_reach(const Segment& curve, const Vec2& point) const {
    const double t = nearest_on(curve, point);
    return (curve.point(t) - point).squaredNorm() <= square(reach_) ? std::optional(t) : std::nullopt;
  }

  void snap_to(std::uint32_t strand, std::uint32_t vertex) {
    const Vec2& point = grid_.points()[vertex];
    if (ends_at(strand, vertex) || are_apart(hulls_[strand], {{point, point, point, point}}, reach_)) return;
    if (const std::optional<double> t = within_reach(graph_.strands[strand].curve, point)) {
      cuts_.push_back({strand, *t, vertex});
    }
  }

  bool coincide(const Strand& a, const Strand& b) const {
    if (std::minmax(a.from, a.to) != std::minmax(b.from, b.to)) return false;
    return std::ranges::all_of(std::array{0.5, 0.3, 0.7, 0.12, 0.88},
                               [&](double t) { return within_reach(a.curve, b.curve.point(t)).has_value(); });
  }

  // The strand of the simpler kind stays, or else the older one.
  void merge(std::uint32_t kept, std::uint32_t dropped) {
    if (graph_.strands[dropped].curve.kind() < graph_.strands[kept].curve.kind()) std::swap(kept, dropped);
    Strand& strand = graph_.strands[kept];
    const Strand& other = graph_.strands[dropped];
    const int sense = strand.from == other.from ? 1 : -1;
    for (std::size_t i = 0; i < 2; ++i) strand.weight[i] += sense * other.weight[i];
    is_gone_[dropped] = true;
    is_gone_[kept] = strand.weight == Winding{} && other.weight != Winding{};
    graph_.doubled.push_back(other);
  }

  void apply_cuts() {
    std::sort(cuts_.begin(), cuts_.end());
    const std::vector<Strand> old = std::exchange(graph_.strands, {});
    std::vector<bool> is_cut(old.size());
    for (const Cut& cut : cuts_) is_cut[cut.strand] = true;
    graph_.strands.reserve(old.size() + cuts_.size());
    for (std::size_t i = 0; i < old.size(); ++i) {
      if (!is_gone_[i] && !is_cut[i]) graph_.strands.push_back(old[i]);
    }
    first_new_ = static_cast<std::uint32_t>(graph_.strands.size());
    for (auto cut = cuts_.begin(); cut != cuts_.end();) {
      const Strand& whole = old[cut->strand];
      Cut last{cut->strand, 0, whole.from};
      const auto cut_at = [&](const Cut& next) {
        if (next.vertex == last.vertex || is_gone_[last.strand]) return;
        add({part_of(whole.curve, {last.t, next.t}), whole.weight, last.vertex, next.vertex});
        last = next;
      };
      for (; cut != cuts_.end() && cut->strand == last.strand; ++cut) cut_at(*cut);
      cut_at({last.strand, 1, whole.to});
    }
    cuts_.clear();
  }

  double reach_;
  PointGrid grid_;
  PlanarGraph graph_;
  std::uint32_t first_new_ = 0;  // The strands before this one are known to be clear of each other.
  std::vector<Hull> hulls_;
  std::vector<bool> is_gone_;
  std::vector<Cut> cuts_;
};

}  // namespace

std::optional<PlanarGraph> noded(std::span<const WeightedSegment> segments, double reach) {
  return Noder(reach).run(segments);
}

}  // namespace brep::detail
