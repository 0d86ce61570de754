#include "model/blend/corner.hpp"

#include <brep/topology/adjacency.hpp>

#include "core/message.hpp"
#include "geometry/intersect/curve_curve.hpp"
#include "model/blend/trim.hpp"

namespace brep::detail::blend {
namespace {

/// A tip with its band.
struct BandEnd {
  Band* band;
  Tip tip;

  Index index() const { return band->ribbon_at(tip); }
  const Ribbon& ribbon() const { return band->ribbons()[index()]; }
  const Owner& patch() const { return band->patch(index()); }
  Arc spring(Hand side) const { return ribbon().spring(tip.hand(side)); }
  Face face(Hand side) const { return ribbon().supports()[tip.hand(side)].face; }
  Spot spot(const Vec3& point) const { return {index(), ribbon().parameter_of(point).value_or(0), point}; }
  bool holds(const Vec3& point) const { return ribbon().parameter_of(point).has_value(); }
};

// The contact that is nearest to `near`, among those that `allows`.
template <class Allows>
std::optional<Vec3> nearest_contact(const Arc& arc, const Contacts& all, const Vec3& near, const Allows& allows) {
  std::optional<Vec3> best;
  for (const CurveContact& contact : all) {
    const Vec3 point =
        arc.curve.point(contact.is_point() ? contact.range.low : Arc{arc.curve, contact.range}.nearest(near));
    if (allows(point) && (!best || (point - near).norm() < (*best - near).norm())) best = point;
  }
  return best;
}

// Cuts two springs where they cross on the face that is left of the first and right of the second.
Vec3 cross_springs(const Network& network, const BandEnd& first, const BandEnd& second, const Vec3& near) {
  const Arc a = first.spring(left);
  const Arc b = second.spring(right);
  const Contacts all = a.curve && b.curve ? contacts(a, b, network.tolerance()) : Contacts();
  const std::optional<Vec3> point = nearest_contact(a, all, near, [](const Vec3&) { return true; });
  if (!point)
    misfit(first.band->edge(first.index()), first.face(left), near,
           message("it does not meet the next blend on face ", first.face(left)));
  end_spring(*first.band, first.tip, left, *point);
  end_spring(*second.band, second.tip, right, *point);
  return *point;
}

// Where the section of two ribbons reaches the outer spring of one of them.
Handover mitre_end(const BandEnd& before, const BandEnd& after, const Vec3& near) {
  const auto reach = [&](const BandEnd& own, Hand side, const BandEnd& theirs) -> std::optional<Vec3> {
    const Arc spring = own.spring(side);
    if (!spring.curve) return std::nullopt;
    return nearest_contact(spring, theirs.ribbon().contacts_with(spring), near,
                           [&](const Vec3& point) { return theirs.holds(point); });
  };
  const std::optional<Vec3> first = reach(before, left, after);
  const std::optional<Vec3> second = reach(after, right, before);
  if (first && (!second || (*first - near).norm() < (*second - near).norm()))
    return {before.face(left), before.band->spot_on_spring(before.tip, before.tip.hand(left), *first), after.band,
            after.spot(*first)};
  if (!second) give_up(before.band->edge(before.index()), near, "the blend does not meet the next one in a mitre");
  return {after.face(right), before.spot(*second), after.band,
          after.band->spot_on_spring(after.tip, after.tip.hand(right), *second)};
}

// Two bands run into each other from where their springs cross, until they reach any other face.
void build_mitre(Network& network, const BandEnd& after, const BandEnd& before, const Junction& junction) {
  const Site& site = network.site();
  const Solid& solid = site.solid();
  const Vec3 start = cross_springs(network, after, before, junction.point);
  Handover handover = mitre_end(before, after, junction.point);
  const Passage passage{{start, handover.before.point}, std::nullopt, [&](const Vec3& point) {
                          return before.holds(point) && after.holds(point);
                        }};
  Course mitre = join_points(before.ribbon().chart(), after.ribbon().chart(), passage, network.tolerance());
  std::vector<Face> between_them;
  for (const Tip& tip : junction.tips)
    std::ranges::copy(faces(solid, solid.target(tip.arriving)), std::back_inserter(between_them));
  for (const HalfEdge half : junction.tight)
    std::ranges::copy(faces(solid, solid.edge(half)), std::back_inserter(between_them));
  for (const Face face : between_them) {
    if (!mitre.arc.curve || face == before.face(left) || face == before.face(right) || face == after.face(right))
      continue;
    const FaceShape& shape = *site.support(face).shape;
    const auto is_on_face = [&](const Vec3& point) { return shape.place(point, network.tolerance()) == Place::inside; };
    const std::optional<Vec3> point =
        nearest_contact(mitre.arc, shape.surface_contacts(mitre.arc, network.tolerance()), start, is_on_face);
    if (!point) continue;
    mitre.arc.range = between(mitre.first(), mitre.arc.nearest(*point));
    handover = {face, before.spot(*point), after.band, after.spot(*point)};
  }
  network.add_path(mitre, {start, handover.before.point}, {before.patch(), after.patch()});
  trim_tip(network, *before.band, before.tip, handover);
}

// Two bevels between the same two faces, which are tangent at the vertex, meet from one face to the other.
void build_lens(Network& network, const BandEnd& first, const BandEnd& second, const Vec3& near) {
  const Vec3 start = cross_springs(network, first, second, near);
  const Passage passage{{start, cross_springs(network, second, first, near)}};
  network.add_path(join_points(first.ribbon().chart(), second.ribbon().chart(), passage, network.tolerance()),
                   passage.ends, {second.patch(), first.patch()});
}

// Bevels meet around a flat face through the points where their springs cross, or a fan of such.
void build_facet(Network& network, const std::vector<BandEnd>& ends, const Vec3& near) {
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

void end_spring(Band& band, const Tip& tip, Hand side, const Vec3& point) {
  const Spot spot = band.spot_on_spring(tip, tip.hand(side), point);
  if (side == left) {
    band.stop_spring(spot);
  } else {
    band.resume_spring(spot);
  }
}

void build_junction(Network& network, std::vector<Band>& bands, const Junction& junction) {
  std::vector<BandEnd> ends;
  std::vector<std::size_t> shared;
  for (const Tip& tip : junction.tips) {
    if (shares_face(network.site(), junction, ends.size())) shared.push_back(ends.size());
    ends.push_back({&bands[tip.chain], tip});
    bands[tip.chain].open_end(tip);
  }
  for (const HalfEdge half : junction.tight) {
    network.swallow(network.site().solid().edge(half));
    network.swallow(network.site().solid().target(half));
  }
  const Style style = ends[0].band->chain().gauge.style;
  if (ends.size() == 1) {
    trim_tip(network, *ends[0].band, ends[0].tip);
  } else if (ends.size() == 2 && shared.size() == 1) {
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
