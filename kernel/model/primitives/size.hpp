#pragma once

#include <brep/core/tolerance.hpp>

#include "core/message.hpp"

namespace brep::detail {

/// Throws Error{invalid_argument} unless `value` is finite and above the default tolerance.
inline void require_size(std::string_view operation, std::string_view name, double value) {
  require_positive(operation, name, value);
  if (value > Tolerance().linear) return;
  fail(ErrorCode::invalid_argument, operation, ": ", name, " must be above the tolerance ", Tolerance().linear,
       ", not ", value);
}

}  // namespace brep::detail
