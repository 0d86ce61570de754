#include "core/message.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace brep::detail {
namespace {

template <int Dim>
void append_point(std::string& text, const Vec<Dim>& point) {
  // Rounding noise beside a large coordinate would only clutter the message.
  const double noise = point.allFinite() ? 1e-13 * point.cwiseAbs().maxCoeff() : 0;
  for (int i = 0; i < Dim; ++i) {
    text += i == 0 ? "(" : ", ";
    append_part(text, std::abs(point[i]) <= noise ? 0.0 : point[i]);
  }
  text += ')';
}

}  // namespace

void append_part(std::string& text, std::string_view part) { text += part; }
void append_part(std::string& text, char part) { text += part; }
void append_part(std::string& text, const Vec2& part) { append_point(text, part); }
void append_part(std::string& text, const Vec3& part) { append_point(text, part); }

void append_part(std::string& text, double part) {
  std::array<char, 32> digits{};
  const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), part, std::chars_format::general, 9);
  text.append(digits.data(), written.ptr);
}

void append_part(std::string& text, Angle part) {
  append_part(text, part.degrees());
  text += " degrees";
}

void report(const ProgressCallback& callback, std::string_view stage, std::size_t done, std::size_t total,
            std::size_t stride) {
  if (!callback || done % stride != 0) return;
  const double fraction = total == 0 ? 1 : static_cast<double>(done) / static_cast<double>(total);
  if (callback({stage, fraction}) == Proceed::cancel) fail(ErrorCode::cancelled, "cancelled while ", stage);
}

}  // namespace brep::detail
