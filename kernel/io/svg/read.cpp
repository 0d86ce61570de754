// An SVG's profile: chooses between ink and cut lines, and says where the drawing could mean something else.
#include "core/message.hpp"
#include "io/drawing/cut_lines.hpp"
#include "io/drawing/painting.hpp"
#include "io/svg/svg.hpp"
#include "io/svg/walker.hpp"

namespace brep::detail {
namespace {

// Shares of the drawing's diagonal. Strokes under the first are cut lines if nothing is filled, and nobody means the
// width of those under the second.
constexpr double thin_stroke_share = 0.02;
constexpr double hairline_share = 0.002;

// Rounded coordinates leave shapes beyond the page by less than this share of its diagonal.
constexpr double page_margin_share = 1e-3;

struct PaintSurvey {
  bool has_fill = false;
  bool has_white = false;
  bool has_closed_stroke = false;
  std::optional<Interval> stroke_widths;
};

PaintSurvey survey_of(const Artwork& artwork, double reach) {
  PaintSurvey survey;
  for_each_shape(artwork, [&](const Graphic& graphic) {
    survey.has_white |= graphic.tone == Tone::white;
    if (const auto* filled = std::get_if<FilledShape>(&graphic.content)) {
      // A line has a fill like any shape, but no area.
      survey.has_fill = survey.has_fill || !united({filled, 1}, reach).empty();
      return;
    }
    const auto& stroked = std::get<StrokedShape>(graphic.content);
    const Interval before = survey.stroke_widths.value_or(Interval{infinity, 0});
    survey.stroke_widths = {std::min(before.low, stroked.width()), std::max(before.high, stroked.width())};
    survey.has_closed_stroke |=
        std::ranges::any_of(stroked.subpaths, [](const Subpath& s) { return s.path.is_closed(); });
  });
  return survey;
}

class SvgReading {
 public:
  SvgReading(const Artwork& artwork, const DrawingOptions& options, DrawingNotes& notes)
      : artwork_(artwork),
        options_(options),
        notes_(notes),
        size_(checked_size(artwork)),
        survey_(survey_of(artwork, size_.reach)) {}

  std::vector<Region> regions() {
    if (options_.strokes == Strokes::cut_lines) {
      if (survey_.has_fill)
        notes_.warn("fills are left out, since the strokes are cut lines; --strokes ink would read them");
      return accepted(outlines(), options_, notes_);
    }
    if (options_.strokes || !survey_.stroke_widths) return ink();
    const Interval widths = *survey_.stroke_widths;
    const double thin = thin_stroke_share * size_.diagonal;
    if (!survey_.has_fill && widths.high < thin) return thin_strokes(widths.high);
    if (survey_.has_closed_stroke && (!survey_.has_fill || widths.low < thin))
      notes_.warn("strokes are read with their width, as ink; --strokes cut would read them as cut lines");
    return ink();
  }

 private:
  ChainedStrokes outlines() const { return outlines_of(artwork_, infinity, options_, size_.reach); }

  std::vector<Region> thin_strokes(double widest) {
    ChainedStrokes found = outlines();
    if (found.regions.empty() && !found.gap) {
      notes_.warn("the strokes close no outline to cut, so they are read with their width, as by --strokes ink");
      return ink();
    }
    if (widest > hairline_share * size_.diagonal || found.open_count > 0)
      notes_.warn("the strokes are thin and are read as cut lines; --strokes ink would give them their width");
    return accepted(std::move(found), options_, notes_,
                    "; if the strokes are no cut lines, --strokes ink gives them their width");
  }

  std::vector<Region> ink() {
    PaintingOptions painting{size_.reach, options_.white.value_or(WhitePaint::paper), 0, options_.progress};
    std::vector<Region> regions = ink_of(artwork_, painting);
    if (options_.white) return regions;
    if (!regions.empty()) {
      if (survey_.has_white)
        notes_.warn("white paint is read as paper, and takes material away; --white material would make it material");
      return regions;
    }
    painting.white = WhitePaint::material;
    regions = ink_of(artwork_, painting);
    if (!regions.empty())
      notes_.warn("nothing shows on white paper, so all paint is read as material, as by --white material");
    return regions;
  }

  const Artwork& artwork_;
  const DrawingOptions& options_;
  DrawingNotes& notes_;
  ArtworkSize size_;
  PaintSurvey survey_;
};

}  // namespace

Drawing svg_drawing(std::string bytes, const DrawingOptions& options) {
  DrawingNotes notes(options.unsupported);
  SvgPage page = SvgWalker(SvgDocument(std::move(bytes)), options, notes).run();
  if (page.box && options.off_page == OffPage::crop) {
    Artwork members = split_off(page.artwork, 0);
    page.artwork.push_back({GraphicGroup{std::move(members), {box_window(*page.box, Transform2::Identity())}}});
  }
  std::vector<Region> regions = SvgReading(page.artwork, options, notes).regions();
  if (page.box && !options.off_page) {
    const Box2 limit = grown(*page.box, page_margin_share * page.box->diagonal().norm());
    if (std::ranges::any_of(regions, [&](const Region& region) { return !limit.contains(bounds(region.outer)); }))
      notes.warn("shapes that are off the page are kept; --off-page crop would cut them off at its edge");
  }
  return notes.drawing_of(std::move(regions));
}

}  // namespace brep::detail
