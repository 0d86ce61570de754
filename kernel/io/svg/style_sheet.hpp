#pragma once

#include "io/drawing/notes.hpp"
#include "io/svg/selector.hpp"

namespace brep::detail {

struct CssDeclaration {
  std::string_view name;
  std::string_view value;
  bool is_important = false;
};

/// The declarations of a block or a style attribute.
std::vector<CssDeclaration> css_declarations(std::string_view text);

/// The rules of all of a document's <style> elements, as they apply on a screen with a light background.
class SvgStyleSheet {
 public:
  struct Rule {
    CssSelector selector;
    std::string_view selector_text;
    std::size_t block;
    bool is_unlayered;  ///< Such a rule goes before any under @layer.
  };

  /// Keeps the declarations whose names `matters` takes. The document must outlive it. Throws Error{limit}.
  SvgStyleSheet(const SvgDocument& document, bool (*matters)(std::string_view), DrawingNotes& notes);
  SvgStyleSheet(const SvgStyleSheet&) = delete;
  SvgStyleSheet& operator=(const SvgStyleSheet&) = delete;

  /// In the order of the cascade, from the weakest.
  std::vector<const Rule*> rules_for(pugi::xml_node element, const CssSelector::Meter& meter) const;

  const std::vector<CssDeclaration>& declarations_of(const Rule& rule) const { return blocks_[rule.block]; }

 private:
  void add_sheet(std::string_view sheet, int depth, bool is_unlayered);
  void add_at_rule(std::string_view head, std::string_view block, int depth, bool is_unlayered);
  void add_rules(std::string_view selectors, std::string_view block, bool is_unlayered);
  bool applies_to(std::string_view media);

  const SvgDocument& document_;
  bool (*matters_)(std::string_view);
  DrawingNotes& notes_;
  std::string text_;
  std::vector<std::vector<CssDeclaration>> blocks_;
  std::vector<Rule> rules_;
  std::unordered_multimap<std::string_view, const Rule*> rules_by_key_;
};

}  // namespace brep::detail
