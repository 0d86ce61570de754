#include "model/sweep/extrude.hpp"

#include <brep/model/extrude.hpp>
#include <brep/topology/adjacency.hpp>

#include "core/arguments.hpp"
#include "model/sweep/walls.hpp"

namespace brep {

void detail::require_leaves_plane(std::string_view operation, const Vec3& by, const Vec3& normal, const Vec3& place,
                                  const Tolerance& tolerance) {
  require_finite(operation, "the sweep", by);
  if (std::abs(by.dot(normal)) > std::max(tolerance.linear, tolerance.angular.radians() * by.norm())) return;
  fail_at(ErrorCode::degenerate, place, operation, ": the sweep ", by, " does not leave the plane, whose normal is ",
          normal);
}

Solid detail::extruded(const Outline& outline, const Vec3& by) {
  SweepPlan plan{.start = section_of(outline, outline.frame),
                 .start_plane = outline.frame,
                 .end_plane = outline.frame.at(outline.frame.origin() + by)};
  plan.stages.push_back(extruded_stage(outline, plan.start, outline.frame, by));
  return build(outline, plan);
}

Solid extrude(const Profile& profile, double height) {
  detail::require_finite("extrude", "height", height);
  return extrude(profile, Vec3(height * profile.frame().z()));
}

Solid extrude(const Profile& profile, const Vec3& by) {
  const detail::Outline outline = detail::outline_facing("extrude", profile, by);
  detail::require_leaves_plane("extrude", by, profile.frame().z(), outline.frame.point(outline.segments[0].start()),
                               outline.tolerance);
  return detail::extruded(outline, by);
}

Lamina lamina(const Profile& profile) {
  const Frame& frame = profile.frame();
  const detail::Outline outline = detail::outline_on("lamina", profile, frame);
  Lamina result{
      build(outline, {.start = section_of(outline, frame), .start_plane = frame, .end_plane = frame}), {}, {}};
  result.fronts.resize(profile.regions().size());
  result.backs.resize(profile.regions().size());
  for (const Face face : faces(result.solid)) {
    const Name& name = result.solid.name(face);
    (name.role() == Role::end_cap ? result.fronts : result.backs)[name.number()] = face;
  }
  return result;
}

}  // namespace brep
