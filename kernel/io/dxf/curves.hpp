#pragma once

#include <brep/profile/segment.hpp>
#include <optional>

#include "io/dxf/records.hpp"

namespace brep::detail {

/// The map from an entity's object coordinates to those of its block, by the "arbitrary axis algorithm".
Transform object_coordinates(const DxfRecord& entity);

/// The curves of one entity, seen from +z.
struct DxfCurves {
  std::vector<Segment> segments;
  bool is_tilted = false;        ///< It does not lie at one height.
  bool is_approximated = false;  ///< It is a spline that no conics or cubics equal.
};

/// How far, in millimetres, cubics may stray from such a spline.
inline constexpr double dxf_spline_accuracy = 1e-5;

/// The curves of `records.front()` under `map`; a POLYLINE's vertices follow it. Nothing for other kinds of entity.
/// Throws Error{invalid_argument}.
std::optional<DxfCurves> dxf_curves(std::span<const DxfRecord> records, const Transform& map);

}  // namespace brep::detail
