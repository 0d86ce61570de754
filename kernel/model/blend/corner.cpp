#include "model/blend/corner.hpp"

namespace brep::detail::blend {
namespace {

// Two bevels between the same two faces, which are tangent at the vertex, meet from one face to the other.
void build_lens(Network& network, BandEnd first, BandEnd second, const Vec3& near) {
  const Vec3 start = cross_springs(network, first, second, near);
  const Passage passage{{start, cross_springs(network, second, first, near)}};
  network.add_path(join_points(first.ribbon().chart(), second.ribbon().chart(), passage, network.tolerance()),
                   passage.ends, {second.patch(), first.patch()});
}

// Bevels meet around a flat face through the points where their springs cross, or a fan of such.
void build_facet(Network& network, std::vector<BandEnd> ends, const Vec3& near) {
  const std::size_t count = ends.size();
  std::vector<Vec3> points;
  std::vector<Name> parents;
  for (std::size_t i = 0; i < count; ++i) {
    points.push_back(cross_springs(network, ends[i], ends[(i + 1) % count], near));
    parents.push_back(network.site().solid().name(network.site().solid().edge(ends[i].tip.arriving)));
  }
  const Name name = blend_name(std::move(parents));
  std::vector<Owner> facets;
  for (std::size_t i = 1; i + 1 < count; ++i) {
    const Vec3 normal = (points[i + 1] - points[0]).cross(points[i] - points[0]);
    if (normal.norm() <= network.tolerance() * (points[i] - points[0]).norm())
      give_up({}, near, "the bevels meet in a line");
    facets.push_back(network.add_patch({{Plane{Frame(points[0], normal)}}, name}));
    if (i > 1)
      network.add_path({{Line{points[0], points[i] - points[0]}, {0, 1}}}, {points[0], points[i]},
                       {facets[i - 2], facets[i - 1]}, name);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Owner& facet = facets[i == 0 ? count - 3 : std::max<std::size_t>(i, 2) - 2];
    const Chart plane(network.patches()[facet.patch].geometry.surface, network.tolerance());
    const Passage passage{{points[(i + count - 1) % count], points[i]}};
    network.add_path(join_points(plane, ends[i].ribbon().chart(), passage, network.tolerance()), passage.ends,
                     {ends[i].patch(), facet}, name);
  }
}

}  // namespace

void build_junction(Network& network, std::vector<Band>& bands, const Junction& junction) {
  std::vector<BandEnd> ends;
  std::vector<std::size_t> shared;
  for (const Tip& tip : junction.tips) {
    if (shares_face(network.site(), junction, ends.size())) shared.push_back(ends.size());
    ends.push_back({&bands[tip.chain], tip});
    bands[tip.chain].open_end(tip);
  }
  if (ends.size() == 1) {
    build_end(network, ends[0]);
    return;
  }
  for (const Tip& tip : junction.tips) network.swallow(network.site().solid().target(tip.arriving));
  for (const HalfEdge half : junction.tight) {
    network.swallow(network.site().solid().edge(half));
    network.swallow(network.site().solid().target(half));
  }
  const Style style = ends[0].band->chain().gauge.style;
  if (ends.size() == 2 && shared.size() == 1) {
    if (junction.tight.empty() || style == Style::bevel || !build_pivot(network, bands, junction, shared[0]))
      build_mitre(network, ends[shared[0]], ends[1 - shared[0]], junction);
  } else if (ends.size() == 2 && shared.size() == 2) {
    build_lens(network, ends[0], ends[1], junction.point);
  } else if (shared.size() < ends.size()) {
    give_up(ends[0].band->edge(ends[0].index()), junction.point, "the blends that meet there cannot be joined");
  } else if (style == Style::bevel) {
    build_facet(network, ends, junction.point);
  } else {
    build_ball_corner(network, bands, junction);
  }
}

}  // namespace brep::detail::blend
