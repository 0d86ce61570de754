#include "cli/sweep_call.hpp"

#include <brep/io/files.hpp>
#include <brep/io/text.hpp>
#include <brep/profile/fill.hpp>
#include <brep/profile/offset.hpp>
#include <brep/profile/transform.hpp>
#include <filesystem>
#include <map>

#include "cli/input.hpp"
#include "cli/report.hpp"
#include "cli/terminal.hpp"
#include "core/message.hpp"

namespace brep::cli {
namespace {

std::map<std::string, double> drawing_units() {
  return {{"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}, {"ft", 304.8}, {"pt", 25.4 / 72}, {"px", 25.4 / 96}};
}

}  // namespace

std::vector<Argument> SweepCall::arguments(std::vector<Argument> own) {
  std::vector<std::string> units;
  for (const auto& unit : drawing_units()) units.push_back(unit.first);
  own.insert(own.begin(), {"DRAWING", "An .svg, .svgz or .dxf file", &input_});
  own.insert(
      own.end(),
      {
          {"-o,--output", "A file to write, such as part.step or part.stl; may repeat", &outputs_},
          {"--chord", "For a mesh file: how far facets may lie from curved faces, in mm", &chord_},
          json_flag(json_),
          {"--width", "Scale the profile about the origin to this width in mm, before any offset", &width_},
          {"--offset", "Grow the profile by this many mm; negative shrinks it", &offset_},
          {"--join", "The corners of the offset (round)", &join_, Need::optional, {"round", "sharp", "bevel"}},
          {"--layer", "Read only this layer; may repeat", &drawing_.layers},
          {"--id", "Read only the element with this id or handle; may repeat", &drawing_.ids},
          {"--unit", "The unit of the drawing's coordinates, whatever the file says", &unit_, Need::optional, units},
          {"--scale", "Scale the drawing by this factor", &drawing_.scale},
          {"--gap", "Join the ends of strokes that are up to this many mm apart (0.001)", &drawing_.gap},
          {"--skip-open", "Leave out outlines with a wider gap, rather than stop", &skip_open_},
          {"--strokes",
           "Read strokes as the ink that they cover, or as lines to cut along",
           &strokes_,
           Need::optional,
           {"ink", "cut"}},
          {"--white",
           "Read white paint as paper, which takes material away, or as material",
           &white_,
           Need::optional,
           {"paper", "material"}},
          {"--off-page",
           "What to do with shapes beyond an SVG's page (keep)",
           &off_page_,
           Need::optional,
           {"keep", "crop"}},
          {"--skip-unsupported", "Leave out images and all else that cannot be applied, rather than stop",
           &skip_unsupported_},
          {"--language", "The language to show of an SVG that has several (en)", &drawing_.language},
          {"--text", "Use this text in place of a drawing", &text_},
          {"--font", "The .ttf or .otf file for the text", &font_},
          {"--size", "The font's size in mm (10)", &size_},
          {"--align",
           "How lines of text line up (left)",
           &alignment_,
           Need::optional,
           {"left", "centre", "center", "right"}},
      });
  return own;
}

Profile SweepCall::from_drawing() const {
  if (!font_.empty() || size_ || alignment_ != "left") throw WrongCall{"--font, --size and --align go with --text"};
  require_positive_option("--scale", drawing_.scale);
  if (drawing_.gap < 0) throw WrongCall{"--gap must not be negative"};
  DrawingOptions options = drawing_;
  if (!unit_.empty()) options.unit = drawing_units().at(unit_);
  if (skip_open_) options.open_outlines = OpenOutlines::skip;
  if (!strokes_.empty()) options.strokes = strokes_ == "ink" ? Strokes::ink : Strokes::cut_lines;
  if (!white_.empty()) options.white = white_ == "paper" ? WhitePaint::paper : WhitePaint::material;
  if (!off_page_.empty()) options.off_page = off_page_ == "keep" ? OffPage::keep : OffPage::crop;
  if (skip_unsupported_) options.unsupported = Unsupported::skip;
  options.progress = terminal_progress();
  const Drawing drawing = read_drawing(input_, options);
  warn(drawing.warnings);
  return drawing.profile;
}

Profile SweepCall::from_text() const {
  if (font_.empty()) throw WrongCall{"--text needs a --font"};
  if (!drawing_.layers.empty() || !drawing_.ids.empty() || !unit_.empty() || drawing_.scale != 1) {
    throw WrongCall{"--layer, --id, --unit and --scale go with a drawing; size text with --size or --width"};
  }
  if (!strokes_.empty() || !white_.empty() || !off_page_.empty() || skip_unsupported_) {
    throw WrongCall{"--strokes, --white, --off-page and --skip-unsupported go with a drawing"};
  }
  require_positive_option("--size", size_);
  TextOptions options;
  options.size = size_.value_or(options.size);
  if (alignment_ != "left") options.alignment = alignment_ == "right" ? Alignment::right : Alignment::centre;
  const Profile profile = text(text_, Font(font_), options);
  if (profile.empty()) detail::fail(ErrorCode::degenerate, "the text is blank");
  return profile;
}

Profile SweepCall::profile() const {
  if (input_.empty() == text_.empty()) throw WrongCall{"give either a drawing or --text"};
  require_positive_option("--width", width_);
  require_positive_option("--chord", chord_);
  for (const std::filesystem::path& output : outputs_) require_solid_output(output);
  Profile profile = text_.empty() ? from_drawing() : from_text();
  if (width_) {
    const double factor = *width_ / bounds(profile).sizes().x();
    profile = scaled(profile, factor);
  }
  if (offset_ == 0) return profile;
  profile = offset(profile, offset_,
                   {.join = join_ == "round" ? Join::round : (join_ == "sharp" ? Join::sharp : Join::bevel)});
  if (profile.empty()) detail::fail(ErrorCode::degenerate, "an offset of ", offset_, " leaves nothing of the profile");
  return profile;
}

Status SweepCall::deliver(const Solid& solid) const {
  const Report report = report_on(solid);
  for (const std::filesystem::path& output : outputs_) {
    if (report.valid) write(solid, output, {.chord = chord_, .progress = terminal_progress()});
  }
  return print_report(report, json_);
}

}  // namespace brep::cli
