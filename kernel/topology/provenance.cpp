#include "topology/provenance.hpp"

#include "topology/editor.hpp"

namespace brep::detail {
namespace {

void set_deviation(Solid& solid, double deviation) {
  if (deviation == deviation_of(solid)) return;
  Editor editor(solid, Editor::Changing::labels);
  editor.set_deviation(deviation);
  editor.remember(deviation);
  editor.finish();
}

}  // namespace

void raise_deviation(Solid& solid, double at_least) { set_deviation(solid, std::max(deviation_of(solid), at_least)); }

void scale_deviation(Solid& solid, double factor) { set_deviation(solid, factor * deviation_of(solid)); }

void renew_handles(Solid& solid) {
  Editor editor(solid, Editor::Changing::labels);
  editor.remember_shapes(Access::store(solid));
  editor.restamp();
  editor.finish();
}

}  // namespace brep::detail
