#include "io/dxf/settings.hpp"

#include "core/message.hpp"

namespace brep::detail {
namespace {

// The millimetres in each unit that $INSUNITS can name. None counts as millimetres.
constexpr double survey_foot = 1200e3 / 3937;
constexpr std::array<double, 25> dxf_units{1,
                                           25.4,
                                           304.8,
                                           1609344,
                                           1,
                                           10,
                                           1e3,
                                           1e6,
                                           25.4e-6,
                                           0.0254,
                                           914.4,
                                           1e-7,
                                           1e-6,
                                           1e-3,
                                           100,
                                           1e4,
                                           1e5,
                                           1e12,
                                           1.495978707e14,
                                           9.4607304725808e18,
                                           3.0856775814914e19,
                                           survey_foot,
                                           survey_foot / 12,
                                           survey_foot * 3,
                                           survey_foot * 5280};

constexpr int frozen_layer = 1;

// The values of $LUNITS that show lengths in feet and inches.
enum LengthFormat { engineering_format = 3, architectural_format = 4 };

// Parts of the names of the standard linetypes that have gaps.
constexpr std::array<std::string_view, 9> dashed_linetype_words{"dash",    "dot",    "center", "centre",  "hidden",
                                                                "phantom", "divide", "border", "acad_iso"};

bool has_imperial_settings(const DxfFile& file) {
  const DxfGroup* measurement = file.variable("$MEASUREMENT");
  const DxfGroup* format = file.variable("$LUNITS");
  return (measurement && measurement->number == 0) ||
         (format && (format->number == +engineering_format || format->number == +architectural_format));
}

}  // namespace

double dxf_unit(const DxfFile& file, DrawingNotes& notes) {
  const DxfGroup* given = file.variable("$INSUNITS");
  const double code = given ? given->number : 0;
  if (!(code >= 0 && code < dxf_units.size()))
    fail(ErrorCode::bad_file, "its $INSUNITS of ", code, " is no unit; give one (--unit)");
  if (code == 0 && has_imperial_settings(file)) {
    notes.warn(
        "the file has imperial settings but no unit, and is read in millimetres; --unit in would read it in inches");
  }
  return dxf_units[static_cast<std::size_t>(code)];
}

DxfTables::DxfTables(const DxfFile& file) {
  for (const DxfRecord& record : file.section("TABLES")) {
    file.blaming(record, [&] {
      if (record.type() == "LAYER") {
        layers_[file.key(record.text(2))] = {.is_frozen = (record.integer(70) & frozen_layer) != 0,
                                             .is_off = record.number(62) < 0,
                                             .plots = record.integer(290, 1) != 0,
                                             .linetype = file.key(record.text(6))};
      } else if (record.type() == "LTYPE" && record.find(49)) {
        has_gaps_[file.key(record.text(2))] = std::ranges::min(record.numbers(49)) < 0;
      }
    });
  }
  layers_["defpoints"].plots = false;  // Also in files from before layers could say so.
}

const DxfLayer& DxfTables::layer(const std::string& name) const {
  static const DxfLayer plain;
  const auto found = layers_.find(name);
  return found == layers_.end() ? plain : found->second;
}

bool DxfTables::is_dashed(const std::string& linetype) const {
  if (const auto found = has_gaps_.find(linetype); found != has_gaps_.end()) return found->second;
  return std::ranges::any_of(dashed_linetype_words,
                             [&](std::string_view word) { return linetype.find(word) != std::string::npos; });
}

}  // namespace brep::detail
