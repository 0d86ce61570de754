#pragma once

#include <functional>

#include "io/svg/colour.hpp"

// Where a gradient is ink, and where it is white or too faint to see.
namespace brep::detail {

struct GradientStop {
  double offset = 0;
  CssColour colour;
};

/// In its own coordinates. Its parameter is 0 at `start` and 1 at `end`: on lines perpendicular to the one between
/// them, or for a radial gradient on circles around them.
struct SvgGradient {
  enum class Spread : unsigned char { pad, reflect, repeat };

  std::vector<GradientStop> stops;
  Spread spread = Spread::pad;
  Vec2 start{0, 0};
  Vec2 end{1, 0};
  bool is_radial = false;
  double start_radius = 0;
  double end_radius = 0;
};

struct GradientBand {
  Tone tone;
  /// After the map. It says nothing if there is only one band.
  Artwork window;
};

/// The bands of one tone each that cover `box`, which is in the gradient's coordinates. Nothing if it repeats too
/// often.
std::optional<std::vector<GradientBand>> gradient_bands(SvgGradient gradient, const Box2& box, const Transform2& map,
                                                        const std::function<Tone(const CssColour&)>& tone_of);

}  // namespace brep::detail
