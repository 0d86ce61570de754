#pragma once

#include <brep/core/frame.hpp>
#include <brep/geometry/nurbs.hpp>

#include "core/small_vector.hpp"
#include "io/step/read/part21.hpp"

// Units, points, placements and splines from their entities.
namespace brep::detail {

/// Each placed instance is a solid of its own, at about a kilobyte a face.
inline constexpr std::size_t most_step_faces = 10'000'000;

/// The entities that were passed on the way to one, each defined by the next.
class StepTrail {
 public:
  /// Throws Error{bad_file} if `entity` has been passed before, and Error{limit} if too many have.
  void pass(StepEntity entity);

  /// How many of them are of `type`.
  std::size_t count(std::string_view type) const;

 private:
  SmallVector<StepEntity, 4> passed_;
};

inline Sense sense_if(bool is_forward) { return is_forward ? Sense::forward : Sense::reversed; }

struct StepUnits {
  double length = 1;  ///< In millimetres.
  double angle = 1;   ///< In radians.
  bool has_length = false;
};

/// The units that a representation's context assigns.
StepUnits units_of(StepEntity representation);

Vec3 step_point(StepValue reference, const StepUnits& units);
/// Of unit length.
Vec3 step_direction(StepValue reference);
Vec3 step_vector(StepValue reference, const StepUnits& units);
/// From an AXIS2_PLACEMENT_3D or an AXIS1_PLACEMENT.
Frame step_frame(StepValue reference, const StepUnits& units);

inline bool is_step_face(StepEntity entity) {
  return entity.type() == "ADVANCED_FACE" || entity.type() == "FACE_SURFACE";
}
inline bool is_face_set(StepEntity entity) {
  return entity.is_kind_of("_SHELL") || entity.type() == "CONNECTED_FACE_SET";
}

/// Whether it is any kind of B-spline curve, or surface.
bool is_spline_curve(StepEntity entity);
bool is_spline_surface(StepEntity entity);

NurbsCurve3 step_spline_curve(StepEntity entity, const StepUnits& units);
NurbsSurface step_spline_surface(StepEntity entity, const StepUnits& units);

}  // namespace brep::detail
