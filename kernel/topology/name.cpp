#include <array>
#include <brep/topology/name.hpp>

namespace brep {

struct Name::Details {
  std::string tag;
  std::vector<Name> parents;
};

std::string_view to_string(Role role) {
  constexpr std::array names{"none",      "start_cap", "end_cap",      "wall",  "start_edge", "end_edge",
                             "side_edge", "seam",      "intersection", "blend", "offset",     "imported"};
  const auto index = static_cast<std::size_t>(role);
  return index < names.size() ? names[index] : "";
}

Name::Name(Role role, std::uint32_t number, std::string_view tag, std::vector<Name> parents) : Name(role, number) {
  if (tag.empty() && parents.empty()) return;
  details_ = std::make_shared<const Details>(Details{std::string(tag), std::move(parents)});
}

const std::string& Name::tag() const {
  static const std::string none;
  return details_ ? details_->tag : none;
}

const std::vector<Name>& Name::parents() const {
  static const std::vector<Name> none;
  return details_ ? details_->parents : none;
}

bool operator==(const Name& a, const Name& b) {
  if (a.role_ != b.role_ || a.number_ != b.number_) return false;
  return a.details_ == b.details_ || (a.tag() == b.tag() && a.parents() == b.parents());
}

std::string to_string(const Name& name) {
  std::string text;
  if (name.role() != Role::none) text = std::string(to_string(name.role())) + ' ' + std::to_string(name.number());
  if (!name.tag().empty()) text += (text.empty() ? "\"" : " \"") + name.tag() + '"';
  for (std::size_t i = 0; i < name.parents().size(); ++i) {
    text += (i == 0 ? " of (" : ", ") + to_string(name.parents()[i]);
  }
  if (!name.parents().empty()) text += ')';
  return text;
}

}  // namespace brep
