// Extrusions with options are built upright. The second side is a mirror image, and a slant is a shear afterwards.
#include <brep/model/extrude.hpp>
#include <brep/query/validate.hpp>

#include "core/arguments.hpp"
#include "core/turn.hpp"
#include "model/sweep/carry.hpp"
#include "model/sweep/draft.hpp"
#include "model/sweep/extrude.hpp"
#include "model/sweep/skin.hpp"
#include "model/sweep/walls.hpp"
#include "model/transform/image.hpp"

namespace brep {
using namespace detail;

namespace {

void require_extrude_options(const ExtrudeOptions& options, const Outline& outline) {
  constexpr Angle most_twist = degrees(360) * 1000;
  require_positive("extrude", "accuracy", options.accuracy);
  require_finite("extrude", "centre", options.centre);
  require_finite("extrude", "twist", options.twist.radians());
  if (options.scale != 0) require_positive("extrude", "scale", options.scale);
  if (!(std::abs(options.draft.radians()) < pi / 2)) {
    fail(ErrorCode::invalid_argument, "extrude: the draft must be under a right angle, not ", options.draft);
  }
  if (std::max(options.twist, -options.twist) > most_twist)
    fail(ErrorCode::limit, "extrude: the twist is over ", most_twist);
  if (options.scale == 0 && outline.contours.size() != 1) {
    fail(ErrorCode::invalid_argument, "extrude: only a profile of one contour can end in a point");
  }
  if (options.draft != Angle() && (options.twist != Angle() || options.scale != 1)) {
    fail(ErrorCode::unsupported, "extrude: a draft together with a twist or a scale is not supported");
  }
}

// The outline's turn and scale about its centre, at a share of the way.
struct Twister {
  Vec2 centre;
  Angle twist;
  double scale = 1;

  Transform2 about_centre(const Vec2& factor) const {
    Transform2 map = Transform2::Identity();
    map.linear() << factor, left_of(factor);
    map.translation() = centre - map.linear() * centre;
    return map;
  }

  Transform2 map(double share) const {
    return about_centre((1 + share * (scale - 1)) * cosine_and_sine(share * twist));
  }

  Pose pose(const Frame& frame, double height, double share) const {
    const Vec2 unit = cosine_and_sine(share * twist);
    const Vec2 change = (scale - 1) * unit + (1 + share * (scale - 1)) * twist.radians() * left_of(unit);
    const Mat3 placement = placement_of(frame);
    Pose pose{placement * map(share).matrix(), placement.leftCols<2>() * about_centre(change).affine()};
    pose.place.col(2) += share * height * frame.z();
    pose.rate.col(2) += frame.direction(-centre.x(), -centre.y(), height);
    return pose;
  }

  Rib end(const Outline& outline, double height) const {
    const Frame top = outline.frame.at(outline.frame.point(0, 0, height));
    if (scale == 0) return {{}, top.point(centre)};
    Rib rib{mapped(outline, map(1)), {}};
    rib.outline.frame = top;
    return rib;
  }
};

void add_twisted_stage(SweepPlan& plan, const Outline& outline, double height, const Twister& twister,
                       double tolerance) {
  const Motion motion{[&](double share) { return twister.pose(outline.frame, height, share); }, {0, 1}};
  add_carried_stage(plan, "extrude", outline, motion, section_of(twister.end(outline, height), outline.segments.size()),
                    tolerance);
  // A circle about the centre turns within itself, so the bore of a helical gear stays a cylinder.
  std::optional<Stage> untwisted;
  for (const Outline::Contour& contour : outline.contours) {
    const auto is_centred = [&](const Segment& segment) {
      return segment.kind() == SegmentKind::arc &&
             (segment.centre() - twister.centre).norm() <= snap_distance(outline.tolerance);
    };
    if (!std::ranges::all_of(outline.of(contour), is_centred)) continue;
    if (!untwisted)
      untwisted = ruled_stage({outline, {}}, Twister{twister.centre, {}, twister.scale}.end(outline, height));
    for (std::size_t i = contour.first; i < contour.end(); ++i) {
      plan.stages.back().strips[i] = untwisted->strips[i];
      plan.stages.back().end[i] = untwisted->end[i];
    }
  }
}

void add_shaped_stage(SweepPlan& plan, const Outline& outline, double height, Angle draft, const Twister& twister,
                      double tolerance) {
  if (draft != Angle()) {
    add_drafted_stage(plan, outline, height, height * std::tan(draft.radians()), tolerance);
  } else if (twister.twist != Angle()) {
    add_twisted_stage(plan, outline, height, twister, tolerance);
  } else {
    plan.stages.push_back(ruled_stage({outline, {}}, twister.end(outline, height)));
  }
}

// Drafted walls that run into each other would meet in a ridge.
void require_walls_apart(const Solid& solid) {
  const Validation validation = validate(solid);
  if (validation.valid()) return;
  throw Error(ErrorCode::unsupported,
              message("extrude: cannot join drafted walls that run into each other: ", validation.problems[0].message),
              validation.problems[0].point);
}

// Turns the plan's one stage into its mirror image in the start plane, run backward: it then ends where it began.
void reflect_stage(SweepPlan& plan) {
  const Frame& plane = plan.start_plane;
  const Transform mirror =
      plane.to_world() * Eigen::Scaling(1.0, 1.0, -1.0) * plane.to_world().inverse(Eigen::Isometry);
  Stage& stage = plan.stages[0];
  for (Station& station : stage.end) {
    station.start = mirror * station.start;
    station.edge.curve = transformed(station.edge.curve, mirror);
  }
  for (Strip& strip : stage.strips) {
    strip.wall.surface = transformed(strip.wall.surface, mirror);
    if (strip.rail->curve) strip.rail = {transformed(strip.rail->curve, mirror), strip.rail->range, Sense::reversed};
  }
  std::swap(plan.start, stage.end);
}

}  // namespace

SweptSolid extrude(const Profile& profile, double height, const ExtrudeOptions& options) {
  require_finite("extrude", "height", height);
  return extrude(profile, Vec3(height * profile.frame().z()), options);
}

SweptSolid extrude(const Profile& profile, const Vec3& by, const ExtrudeOptions& options) {
  Outline outline = outline_facing("extrude", profile, by);
  const Frame frame = outline.frame;
  require_leaves_plane("extrude", by, profile.frame().z(), frame.point(outline.segments[0].start()), outline.tolerance);
  require_extrude_options(options, outline);
  const bool both = options.sides == Sides::both;
  if (options.draft == Angle() && options.twist == Angle() && options.scale == 1) {
    if (both) outline.frame = frame.at(frame.origin() - by);
    return {extruded(outline, (both ? 2 : 1) * by), 0};
  }

  if (options.draft != Angle()) outline = without_lone_cubics(outline);
  const Vec3 local = frame.local_direction(by);
  const double height = local.z();
  const Vec2 slant = local.head<2>() / height;
  const double stretch = 1 + slant.norm();  // The most that the shear does to a length.
  const Vec2 centre = frame.local(profile.frame().point(options.centre)).head<2>();
  SweepPlan plan{
      .start = section_of(outline, frame), .start_plane = frame, .end_plane = frame.at(frame.point(0, 0, height))};
  plan.at_end = options.scale == 0 ? Ending::point : Ending::cap;
  if (both) {
    add_shaped_stage(plan, outline, height, options.draft, {centre, -options.twist, options.scale},
                     options.accuracy / stretch);
    reflect_stage(plan);
    plan.start_plane = frame.at(frame.point(0, 0, -height));
    plan.at_start = plan.at_end;
  }
  add_shaped_stage(plan, outline, height, options.draft, {centre, options.twist, options.scale},
                   options.accuracy / stretch);
  Solid solid = build(outline, plan);
  // Without a draft each section is a similar copy of the profile in a plane of its own, so nothing can collide.
  if (options.draft != Angle()) require_walls_apart(solid);
  if (slant.norm() > rounding) {
    Transform shear = Transform::Identity();
    shear.linear().col(2).head<2>() = slant;
    solid = image_of(solid, frame.to_world() * shear * frame.to_world().inverse(Eigen::Isometry));
  }
  return {std::move(solid), stretch * plan.deviation};
}

}  // namespace brep
