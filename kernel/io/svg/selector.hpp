#pragma once

#include <array>
#include <functional>
#include <optional>

#include "io/svg/document.hpp"

namespace brep::detail {

/// A selector of CSS.
class CssSelector {
 public:
  /// Told how many characters each step of a match has read.
  using Meter = std::function<void(std::size_t)>;

  /// Nothing if it is malformed, in which case CSS drops its rule.
  static std::optional<CssSelector> parse(std::string_view text, int depth = 0);

  const std::array<int, 3>& specificity() const { return specificity_; }

  /// Whether it has a pseudo-class that is not understood, and that matches() takes to hold.
  bool is_uncertain() const { return is_uncertain_; }

  /// An id, a class or a type that all elements that it matches have; empty if there is none.
  std::string_view key() const;

  bool matches(const SvgDocument& document, pugi::xml_node element, const Meter& meter) const;

 private:
  struct Condition {
    enum class Kind : unsigned char { attribute, position, any_of, none_of, root };
    Kind kind = Kind::attribute;
    std::string name{};
    std::string value{};
    char comparison = 0;  // '=', the character before it, or 0 if the attribute need only be there.
    // Its place among its siblings is first + n step, from the end if `from_end`.
    double step = 0;
    double first = 1;
    bool from_end = false;
    bool of_type = false;
    std::vector<CssSelector> list{};
  };
  struct Compound {
    char combinator = ' ';  // To the compound before it.
    std::string type;
    std::vector<Condition> conditions;
  };
  class Matcher;

  bool take_compound(std::string_view& text, int depth);
  bool add_attribute(std::string_view text);
  bool add_pseudo_class(std::string_view& text, int depth);
  bool add_list(std::string_view name, std::string_view arguments, int depth);
  bool add_position(std::string_view name, std::string_view arguments);

  std::vector<Compound> compounds_;
  std::array<int, 3> specificity_{};
  bool is_uncertain_ = false;
};

}  // namespace brep::detail
