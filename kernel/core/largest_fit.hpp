#pragma once

#include <functional>
#include <optional>

namespace brep::detail {

/// A size rounded as messages give it.
double to_three_digits(double size);

/// The largest size under `size` that `fits`, to three digits, unless none is found down to `least`. A size for which
/// it throws an Error does not fit, but a cancel goes through. Each size that fits is larger than the one before.
std::optional<double> largest_fit(double size, double least, const std::function<bool(double)>& fits);

}  // namespace brep::detail
