#pragma once

#include <brep/core/vector.hpp>

namespace brep {

/// A point of a curve with its first two derivatives.
template <int Dim>
struct CurveJet {
  Vec<Dim> point;
  Vec<Dim> first;
  Vec<Dim> second;
};

/// A point of a surface with its partial derivatives up to the second order.
struct SurfaceJet {
  Vec3 point;
  Vec3 du;
  Vec3 dv;
  Vec3 duu;
  Vec3 duv;
  Vec3 dvv;
};

}  // namespace brep
