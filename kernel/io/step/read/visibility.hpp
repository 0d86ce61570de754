#pragma once

#include <map>
#include <set>

#include "io/step/read/part21.hpp"

namespace brep::detail {

/// What a file marks as invisible: bodies, representations and layers, everywhere or in one occurrence. What is hidden
/// only in one saved view is not.
class Invisibility {
 public:
  /// Takes an INVISIBILITY. All SHAPE_DEFINITION_REPRESENTATIONs must have been added before.
  void add(StepEntity invisibility);

  /// Takes a SHAPE_DEFINITION_REPRESENTATION, which may say that a representation stands for an occurrence.
  void add_definition(StepEntity definition);

  /// Whether an instance is hidden. `path` has the indices of the body and of all that places it: its representations,
  /// relationships, mapped items and occurrences.
  bool hides(std::span<const std::uint32_t> path) const;

  /// Whether the item is hidden anywhere.
  bool mentions(StepEntity item) const { return items_.contains(item.index()); }

  bool empty() const { return rules_.empty(); }

 private:
  using Entities = std::vector<std::uint32_t>;

  void hide(StepEntity item, bool is_in_layer);
  void add_context(StepEntity context, Entities& all) const;

  std::map<std::uint32_t, StepEntity> occurrences_;  // By the representation that stands for each.
  std::multimap<std::uint32_t, Entities> rules_;     // Each hides what has all of its entities, and is under the last.
  std::set<std::uint32_t> items_;                    // The first of each rule.
  std::set<std::uint32_t> seen_;
};

}  // namespace brep::detail
