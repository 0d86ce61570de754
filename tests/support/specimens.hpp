#pragma once

#include <brep/profile/profile.hpp>
#include <brep/topology/solid.hpp>
#include <string>
#include <vector>

namespace brep::test {

/// A solid whose measures are known in closed form. An area of 0 is not known.
struct Specimen {
  std::string name;
  Solid solid;
  double volume = 0;
  double area = 0;
};

/// Solids that together have every kind of surface, with poles, creases, cavities and faces that wind.
const std::vector<Specimen>& specimens();

/// A turn and a move that line up with nothing.
Transform askew();

/// The solid with every face's surface replaced by its NURBS form.
Solid as_nurbs(Solid solid);

}  // namespace brep::test
