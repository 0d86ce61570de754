#include "io/svg/picks.hpp"

#include <algorithm>
#include <array>

namespace brep::detail {
namespace {

// The names by which a group can be picked as a layer: Inkscape's, Illustrator's, Affinity's, and its id.
constexpr std::array<const char*, 4> layer_attributes{"inkscape:label", "data-name", "serif:id", "id"};

}  // namespace

void require_svg_picks(const SvgDocument& document, const DrawingOptions& options) {
  std::vector<std::string> layers;
  std::vector<std::string> ids;
  for (const pugi::xml_node element : document.elements()) {
    if (element.attribute("id") && !options.ids.empty()) ids.emplace_back(element.attribute("id").value());
    for (const char* name : layer_attributes) {
      if (document.name_of(element) == "g" && element.attribute(name))
        layers.emplace_back(element.attribute(name).value());
    }
  }
  require_present("layer", options.layers, layers);
  require_present("element with the id", options.ids, ids);
}

bool is_svg_pick(const SvgDocument& document, const DrawingOptions& options, pugi::xml_node element) {
  const auto among = [&](const std::vector<std::string>& names, const char* attribute) {
    return std::ranges::find(names, element.attribute(attribute).value()) != names.end();
  };
  const auto names_layer = [&](const char* attribute) { return among(options.layers, attribute); };
  return among(options.ids, "id") ||
         (document.name_of(element) == "g" && std::ranges::any_of(layer_attributes, names_layer));
}

}  // namespace brep::detail
