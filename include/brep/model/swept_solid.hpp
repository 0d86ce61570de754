#pragma once

#include <brep/topology/solid.hpp>

namespace brep {

/// What a sweep gives where its ideal surfaces may have no exact form: a Solid, to be used as one, that also states
/// how near it came.
class SweptSolid : public Solid {
 public:
  SweptSolid(Solid solid, double deviation);
  /// It takes the result of a further step, as in `gear = fillet(gear, ...)`, or any other solid.
  using Solid::operator=;

  /// The greatest distance that was found between a surface as built and the ideal one; 0 if all are exact. It belongs
  /// to the value: operations pass on the largest of their operands', and a transform scales it.
  double deviation() const { return detail::Access::store(*this).deviation; }
};

}  // namespace brep
