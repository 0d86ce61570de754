#pragma once

#include <brep/core/vector.hpp>
#include <optional>
#include <string_view>

#include "io/drawing/artwork.hpp"

namespace brep::detail {

/// In sRGB, with each part from 0 to 1.
struct CssColour {
  Vec3 rgb{0, 0, 0};
  double alpha = 1;
};

/// Nothing for what is not a colour or is not understood, and for "currentColor".
std::optional<CssColour> css_colour(std::string_view text);

/// A number or a percentage, clamped to run from 0 to 1; `otherwise` if it is neither.
double css_fraction(std::string_view text, double otherwise = 1);

/// What is drawn on: that tells which colours are ink, and which are the background that takes it away.
enum class SvgCanvas : unsigned char { paper, luminance_mask, alpha_mask };

/// A paint that differs from the background by no more than this is not seen: on paper, from #f0f0f0 up.
inline constexpr double faintest_contrast = 0.06;

/// `opacity` is the product of those of the groups around the paint.
Tone tone_of(const CssColour& colour, double opacity, SvgCanvas canvas);

}  // namespace brep::detail
