#pragma once

#include <brep/topology/solid.hpp>

namespace brep {

/// What a sweep gives where its ideal surfaces may have no exact form: a Solid, to be used as one, that also states
/// how near it came.
class SweptSolid : public Solid {
 public:
  SweptSolid(Solid solid, double deviation) : Solid(std::move(solid)), deviation_(deviation) {}
  /// It takes the result of a further step, as in `gear = fillet(gear, ...)`, and keeps its deviation.
  using Solid::operator=;

  /// The greatest distance that was found between a surface as built and the ideal one; 0 if all are exact.
  double deviation() const { return deviation_; }

 private:
  double deviation_;
};

}  // namespace brep
