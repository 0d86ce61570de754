#include "io/step/unroll.hpp"

namespace brep::detail {
namespace {

struct TrackLinks {
  Index next = 0;
  Index circuit = 0;
  Index across = no_index;  // The other side of a cut.
};

std::vector<TrackLinks> links_of_tracks(const Domain& domain) {
  const std::vector<Track>& tracks = domain.tracks();
  std::vector<TrackLinks> links;
  SmallVector<Index> cuts;
  for (Index circuit = 0; circuit < domain.circuit_count(); ++circuit) {
    const auto first = static_cast<Index>(links.size());
    for (const Track& track : domain.circuit(circuit)) {
      if (domain.on_cut(track)) cuts.push_back(static_cast<Index>(links.size()));
      links.push_back({static_cast<Index>(links.size() + 1), circuit});
    }
    links.back().next = first;
  }
  for (const Index cut : cuts) {
    const Axis2 fixed = fixed_axis(tracks[cut].side);
    links[cut].across = std::ranges::min(cuts, {}, [&](Index candidate) {
      if (tracks[candidate].side == tracks[cut].side || fixed_axis(tracks[candidate].side) != fixed) return infinity;
      return std::abs((tracks[candidate].box().center() - tracks[cut].box().center())[other(fixed)]);
    });
  }
  return links;
}

// The periods by which the circuit across a cut must move to lie next to the track.
Eigen::Vector2i periods_across(const Track& track) {
  return (is_low(track.side) ? -1 : 1) * Eigen::Vector2i::Unit(fixed_axis(track.side));
}

// For each circuit, the periods by which it moves to join those that it shares a cut with.
std::vector<Eigen::Vector2i> joining_shifts(const Domain& domain, const std::vector<TrackLinks>& links) {
  std::vector<Eigen::Vector2i> shifts(domain.circuit_count(), Eigen::Vector2i::Zero());
  std::vector<bool> placed(domain.circuit_count());
  for (Index first = 0; first < placed.size(); ++first) {
    if (placed[first]) continue;
    placed[first] = true;
    for (SmallVector<Index> pending{first}; !pending.empty();) {
      const Index circuit = pending.back();
      pending.pop_back();
      for (const Track& track : domain.circuit(circuit)) {
        const Index across = links[static_cast<std::size_t>(&track - domain.tracks().data())].across;
        if (across == no_index || placed[links[across].circuit]) continue;
        placed[links[across].circuit] = true;
        shifts[links[across].circuit] = shifts[circuit] + periods_across(track);
        pending.push_back(links[across].circuit);
      }
    }
  }
  return shifts;
}

// Holes that no cut crosses are left out: they lie within the parts, and would have had to move with them.
Box2 joined_box(const Domain& domain, const std::vector<Eigen::Vector2i>& shifts) {
  const Vec2 periods(domain.chart().extent(u_axis).period(), domain.chart().extent(v_axis).period());
  Box2 box;
  for (std::size_t circuit = 0; circuit < shifts.size(); ++circuit) {
    if (std::ranges::none_of(domain.circuit(circuit), &Track::on_side)) continue;
    const Vec2 shift = shifts[circuit].cast<double>().cwiseProduct(periods);
    for (const Track& track : domain.circuit(circuit)) box.extend(track.from + shift).extend(track.to + shift);
  }
  return box.isEmpty() ? domain.box() : box;
}

}  // namespace

UnrolledFace unrolled(const Domain& domain) {
  const std::vector<Track>& tracks = domain.tracks();
  const std::vector<TrackLinks> links = links_of_tracks(domain);
  const std::vector<Eigen::Vector2i> shifts = joining_shifts(domain, links);
  const auto is_closed_up = [&](Index i) {
    return links[i].across != no_index &&
           shifts[links[links[i].across].circuit] == shifts[links[i].circuit] + periods_across(tracks[i]);
  };
  UnrolledFace face{{}, joined_box(domain, shifts)};
  std::vector<bool> done(tracks.size());
  for (Index start = 0; start < tracks.size(); ++start) {
    if (done[start] || is_closed_up(start)) continue;
    std::vector<UnrolledFace::Step>& circuit = face.circuits.emplace_back();
    for (Index at = start; !done[at];) {
      done[at] = true;
      const Track& track = tracks[at];
      circuit.push_back({&track});
      if (links[at].across != no_index) {
        circuit.back().seam = is_low(track.side) ? &track : &tracks[links[at].across];
        const Axis2 axis = fixed_axis(track.side);
        face.box.min()[axis] = domain.box().min()[axis];
        face.box.max()[axis] = domain.box().max()[axis];
      }
      for (at = links[at].next; is_closed_up(at);) at = links[links[at].across].next;
    }
  }
  return face;
}

}  // namespace brep::detail
