#include "io/text/installed_fonts.hpp"

#include <fontconfig/fontconfig.h>

#include <algorithm>
#include <array>
#include <memory>

namespace brep::detail {
namespace {

using FontPattern = std::unique_ptr<FcPattern, void (*)(FcPattern*)>;

// In the order of FontSlant.
constexpr std::array<int, 3> fontconfig_slants{FC_SLANT_ROMAN, FC_SLANT_ITALIC, FC_SLANT_OBLIQUE};

const FcChar8* fontconfig_text(const char* text) { return reinterpret_cast<const FcChar8*>(text); }

/// Fontconfig's name for a generic family, or null. "Sans" and "Mono" are what Inkscape and GTK write.
const char* generic_family(const std::string& family) {
  using Alias = std::pair<const char*, const char*>;
  for (const auto& [name, generic] : {Alias{"serif", "serif"},
                                      {"sans-serif", "sans-serif"},
                                      {"monospace", "monospace"},
                                      {"cursive", "cursive"},
                                      {"fantasy", "fantasy"},
                                      {"system-ui", "system-ui"},
                                      {"math", "math"},
                                      {"emoji", "emoji"},
                                      {"ui-serif", "serif"},
                                      {"ui-sans-serif", "sans-serif"},
                                      {"ui-monospace", "monospace"},
                                      {"sans", "sans-serif"},
                                      {"mono", "monospace"}}) {
    if (FcStrCmpIgnoreCase(fontconfig_text(name), fontconfig_text(family.c_str())) == 0) return generic;
  }
  return nullptr;
}

FontPattern font_request(const char* family, const FontStyle& style) {
  FontPattern request(
      FcPatternBuild(nullptr, FC_FAMILY, FcTypeString, family, FC_OUTLINE, FcTypeBool, FcTrue, FC_WEIGHT, FcTypeInteger,
                     FcWeightFromOpenType(std::clamp(style.weight, 1, 1000)), FC_SLANT, FcTypeInteger,
                     fontconfig_slants[static_cast<std::size_t>(style.slant)], nullptr),
      FcPatternDestroy);
  if (!request) throw std::bad_alloc();
  return request;
}

bool has_family(const FcPattern* font, const std::string& family) {
  FcChar8* name = nullptr;
  for (int i = 0; FcPatternGetString(font, FC_FAMILY, i, &name) == FcResultMatch; ++i) {
    if (FcStrCmpIgnoreCase(name, fontconfig_text(family.c_str())) == 0) return true;
  }
  return false;
}

/// The best match for `request` among the fonts that `accepts`.
template <class Accepts>
std::optional<InstalledFont> best_font(const FontPattern& request, const Accepts& accepts) {
  FcConfigSubstitute(nullptr, request.get(), FcMatchPattern);
  FcDefaultSubstitute(request.get());
  FcResult result = FcResultMatch;
  const std::unique_ptr<FcFontSet, void (*)(FcFontSet*)> sorted(
      FcFontSort(nullptr, request.get(), FcFalse, nullptr, &result), FcFontSetDestroy);
  for (int i = 0; sorted && i < sorted->nfont; ++i) {
    const FcPattern* font = sorted->fonts[i];
    FcChar8 *file = nullptr, *family = nullptr, *format = nullptr;
    int index = 0, weight = 0, slant = FC_SLANT_ROMAN;
    // A variable font is listed whole, with a range of weights, and once for each named instance. Those are taken.
    if (FcPatternGetString(font, FC_FILE, 0, &file) != FcResultMatch ||
        FcPatternGetString(font, FC_FAMILY, 0, &family) != FcResultMatch ||
        FcPatternGetString(font, FC_FONTFORMAT, 0, &format) != FcResultMatch ||
        FcPatternGetInteger(font, FC_WEIGHT, 0, &weight) != FcResultMatch) {
      continue;
    }
    const std::string_view kind = reinterpret_cast<const char*>(format);
    FcBool has_outlines = FcFalse;
    FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
    if ((kind != "TrueType" && kind != "CFF") || has_outlines == FcFalse || !accepts(font)) continue;
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    FcPatternGetInteger(font, FC_SLANT, 0, &slant);
    const FontSlant found = slant == FC_SLANT_ROMAN
                                ? FontSlant::upright
                                : (slant == FC_SLANT_ITALIC ? FontSlant::italic : FontSlant::oblique);
    return InstalledFont{reinterpret_cast<const char*>(file),
                         static_cast<unsigned>(index),
                         reinterpret_cast<const char*>(family),
                         {FcWeightToOpenType(weight), found}};
  }
  return std::nullopt;
}

}  // namespace

bool is_generic_family(const std::string& family) { return generic_family(family) != nullptr; }

std::optional<InstalledFont> find_font(const std::string& family, const FontStyle& style) {
  const char* generic = generic_family(family);
  return best_font(font_request(generic != nullptr ? generic : family.c_str(), style),
                   [&](const FcPattern* font) { return generic != nullptr || has_family(font, family); });
}

std::optional<InstalledFont> find_font_with(char32_t character, const std::string& family, const FontStyle& style) {
  const char* generic = generic_family(family);
  return best_font(font_request(generic != nullptr ? generic : family.c_str(), style), [&](const FcPattern* font) {
    FcCharSet* characters = nullptr;
    return FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) == FcResultMatch &&
           FcCharSetHasChar(characters, character) != FcFalse;
  });
}

}  // namespace brep::detail
