#pragma once

#include "io/drawing/artwork.hpp"
#include "io/dxf/curves.hpp"

// The entities of a DXF that cover an area, seen from +z after a map. Each throws Error{invalid_argument}.
namespace brep::detail {

struct DxfArea {
  FilledShape shape;
  DxfCurves boundary;
  bool is_closed = true;
};

/// A HATCH, whatever its pattern, or a SOLID or a TRACE. Nothing for other kinds of entity.
std::optional<DxfArea> dxf_area(const DxfRecord& entity, const Transform& map);

/// The bands of the segments that have a width. `map` starts from object coordinates.
Artwork dxf_bands(const DxfPolyline& polyline, const Transform& map);

}  // namespace brep::detail
