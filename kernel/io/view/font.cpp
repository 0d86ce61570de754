// A font of single strokes for ASCII, so that a picture needs no font file and is the same on every machine.
#include "io/view/layout.hpp"

namespace brep::detail::picture {
namespace {

// A point is two hexadecimal digits, x and y: descenders reach 0, the baseline is 3, small letters reach a and
// capitals d. "~" marks the control point of a quadratic, and a space starts another stroke.
constexpr std::array<std::string_view, 95> glyphs{
    "",
    "0d06 0303",
    "0d0a 3d3a",
    "2d13 6d53 0a7a 0676",  //  !"#
    "6b~6c3c~0c0a~0938~6765~6333~0305 3e31",
    "0b~0d2d~3d3b~3919~090b 7d13 55~5777~8785~8363~5355",  // $%
    "832a~0d3d~6d39~0705~0333~6378",
    "0d0a",
    "3e~0b07~0431",
    "0e~3b37~3401",  // &'()
    "3d37 0c68 6c08",
    "3a34 0767",
    "1401",
    "0747",
    "1313",
    "025e",  // *+,-./
    "3d~0d08~0333~6368~6d3d",
    "0b3d33 0363",
    "0b~1d3d~6d6a~680363",
    "0c~1d3d~6d6b~6828~6865~6333~1304",  // 0123
    "535d0676",
    "6d1d08~2939~6966~6333~1304",
    "5d~0d07~0333~6366~6939~1907",
    "0d6d23",  // 4567
    "38~090b~0d3d~6d6b~6938~0705~0333~6365~6738",
    "13~6369~6d3d~0d0a~0737~5769",  // 89
    "1919 1313",
    "1919 1401",
    "6a0764",
    "0969 0565",
    "0a6704",
    "0b~1d3d~5d5b~5928~2726 2323",                      // :;<=>?
    "6a66~4333~2336~3a6a 66~6484~a4a8~ad5d~0d07~0161",  // @
    "034d83 1676",
    "030d3d~6d6b~6838 0838~7876~733303",
    "7c~6d4d~0d08~0343~6374",
    "030d3d~7d78~733303",  // ABCD
    "6d0d0363 0858",
    "6d0d03 0858",
    "7c~6d4d~0d08~0343~63747848",
    "0d03 7d73 0878",
    "0d03",  // EFGHI
    "4d46~4323~1304",
    "0d03 6d07 2963",
    "0d0363",
    "030d458d83",
    "030d737d",  // JKLMN
    "4d~0d08~0343~8388~8d4d",
    "030d3d~6d6a~673707",
    "4d~0d08~0343~8388~8d4d 5582",  // OPQ
    "030d3d~6d6a~673707 3763",
    "6c~5d3d~0d0b~0938~6765~6333~1304",
    "0d8d 4d43",
    "0d07~0333~73777d",  // RSTU
    "0d438d",
    "0d335b73ad",
    "0d73 7d03",
    "0d488d 4843",
    "0d7d0373",  // VWXYZ
    "3e0e0131",
    "0e52",
    "0e3e3101",
    "093d69",
    "0171",
    "0d2b",  // [\]^_`
    "19~2a3a~6a6763 67~0705~0323~5365",
    "0e03 08~1a3a~6a66~6333~1305",
    "59~4a3a~0a06~0333~4354",  // abc
    "6e63 68~5a3a~0a06~0333~5365",
    "0767~6a3a~0a06~0333~5364",
    "4e~1e1b13 0a4a",  // def
    "6a63~6030~2011 68~5a3a~0a06~0333~5365",
    "0e03 08~1a3a~6a6763",
    "0a03 0d0d",
    "2a22~2000 2d2d",  // ghij
    "0e03 5a06 2753",
    "0e03",
    "0a03 08~1a3a~5a5753 58~6a8a~aaa7a3",
    "0a03 08~1a3a~6a6763",  // klmn
    "3a~0a06~0333~6366~6a3a",
    "0a00 08~1a3a~6a66~6333~1305",
    "6a60 68~5a3a~0a06~0333~5365",  // opq
    "0a03 07~1a4a",
    "59~4a3a~0a08~0737~5655~5323~1304",
    "1d15~1343 0a4a",
    "0a06~0333~5365 6a63",  // rstu
    "0a336a",
    "0a234a638a",
    "0a63 6a03",
    "0a33 6a33~2000",
    "0a6a0363",  // vwxyz
    "3e~1e1b~1808~1714~1131",
    "0e01",
    "0e~2e2b~2838~2724~2101",
    "07~1937~5567",  // {|}~
};

constexpr double units_per_size = 14;
constexpr double letter_gap = 2.4;
constexpr double space_width = 2.2;
constexpr double middle_height = 7.6;

double digit(char c) { return c <= '9' ? c - '0' : c - 'a' + 10; }

/// Adds the glyph's strokes with their left side at `x`, and gives its width.
double add_glyph(char c, double x, std::vector<std::vector<Vec2>>& strokes) {
  std::string_view code = glyphs[static_cast<std::size_t>((c >= ' ' && c <= '~' ? c : '?') - ' ')];
  double width = code.empty() ? space_width : 0;
  const auto take_point = [&] {
    const Vec2 point(digit(code[0]), digit(code[1]));
    code.remove_prefix(2);
    width = std::max(width, point.x());
    return Vec2(x + point.x(), middle_height - point.y());
  };
  for (bool lifted = true; !code.empty();) {
    const char first = code[0];
    if (first == ' ' || first == '~') code.remove_prefix(1);
    if (first == ' ' || std::exchange(lifted, false)) strokes.emplace_back();
    std::vector<Vec2>& stroke = strokes.back();
    const Vec2 point = take_point();
    if (first != '~') {
      stroke.push_back(point);
      continue;
    }
    const Vec2 start = stroke.back();
    const Vec2 end = take_point();
    for (const double t : {0.2, 0.4, 0.6, 0.8, 1.0})
      stroke.emplace_back(square(1 - t) * start + 2 * t * (1 - t) * point + t * t * end);
  }
  return width;
}

double set_text(std::string_view text, std::vector<std::vector<Vec2>>& strokes) {
  double x = 0;
  for (const char c : text) {
    const bool continues_character = (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
    if (!continues_character) x += add_glyph(c, x, strokes) + letter_gap;
  }
  return std::max(0.0, x - letter_gap);
}

}  // namespace

std::vector<std::vector<Vec2>> text_strokes(std::string_view text) {
  std::vector<std::vector<Vec2>> strokes;
  const double width = set_text(text, strokes);
  for (std::vector<Vec2>& stroke : strokes) {
    for (Vec2& point : stroke) point = (point - Vec2(width / 2, 0)) / units_per_size;
  }
  return strokes;
}

double text_width(std::string_view text) {
  std::vector<std::vector<Vec2>> strokes;
  return set_text(text, strokes) / units_per_size;
}

}  // namespace brep::detail::picture
