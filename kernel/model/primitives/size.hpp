#pragma once

#include <brep/core/tolerance.hpp>

#include "core/arguments.hpp"

namespace brep::detail {

/// Throws Error{invalid_argument} unless `value` is above the default tolerance, and Error{limit} beyond its reach.
inline void require_size(std::string_view operation, std::string_view name, double value) {
  require_positive(operation, name, value);
  if (value > farthest_for(Tolerance().linear)) {
    fail(ErrorCode::limit, operation, ": ", name, " may be up to ", farthest_for(Tolerance().linear), ", not ", value);
  }
  if (value > Tolerance().linear) return;
  fail(ErrorCode::invalid_argument, operation, ": ", name, " must be above the tolerance ", Tolerance().linear,
       ", not ", value);
}

}  // namespace brep::detail
