#include "io/step/read/visibility.hpp"

#include <algorithm>

#include "io/step/read/basics.hpp"

namespace brep::detail {

void Invisibility::add_definition(StepEntity definition) {
  if (!definition[0].is_reference() || !definition[1].is_reference()) return;
  const StepEntity property = definition[0].entity();
  if (property.type() != "PRODUCT_DEFINITION_SHAPE" || !property[2].is_reference()) return;
  const StepEntity subject = property[2].entity();
  if (subject.type().ends_with("USAGE_OCCURRENCE")) occurrences_.emplace(definition[1].entity().index(), subject);
}

void Invisibility::add(StepEntity invisibility) {
  if (!invisibility[0].is_list()) return;
  for (const StepValue item : invisibility[0].items()) hide(item.entity(), false);
}

void Invisibility::hide(StepEntity item, bool is_in_layer) {
  if (!seen_.insert(item.index()).second) return;
  if (item.type() == "PRESENTATION_LAYER_ASSIGNMENT") {
    for (std::size_t i = 0; !is_in_layer && item[2].is_list() && i < item[2].size(); ++i)
      hide(item[2][i].entity(), true);
    return;
  }
  Entities rule{item.index()};
  if (item.type().ends_with("STYLED_ITEM") && item[2].is_reference()) {
    rule = {item[2].entity().index()};
    for (std::size_t i = 0; item[1].is_list() && i < item[1].size(); ++i) {
      const StepEntity style = item[1][i].entity();
      if (style.type() == "PRESENTATION_STYLE_BY_CONTEXT" && style[1].is_reference())
        add_context(style[1].entity(), rule);
    }
    if (item.type().starts_with("CONTEXT_DEPENDENT_")) {
      for (const StepValue context : item[4].items()) add_context(context.entity(), rule);
    }
  }
  items_.insert(rule.front());
  rules_.emplace(rule.back(), rule);
}

void Invisibility::add_context(StepEntity context, Entities& all) const {
  if (const auto known = occurrences_.find(context.index()); known != occurrences_.end()) context = known->second;
  if (context.type() == "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION") context = context[0].entity();
  // An occurrence further down is the occurrence above it and the step from there.
  for (StepTrail trail; context.type() == "SPECIFIED_HIGHER_USAGE_OCCURRENCE"; context = context[6].entity()) {
    trail.pass(context);
    all.push_back(context[7].entity().index());
  }
  all.push_back(context.index());
}

bool Invisibility::hides(std::span<const std::uint32_t> path) const {
  const auto is_on_path = [&](std::uint32_t entity) { return std::ranges::find(path, entity) != path.end(); };
  return std::ranges::any_of(path, [&](std::uint32_t entity) {
    const auto [first, last] = rules_.equal_range(entity);
    return std::any_of(first, last, [&](const auto& rule) { return std::ranges::all_of(rule.second, is_on_path); });
  });
}

}  // namespace brep::detail
