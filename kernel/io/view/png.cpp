#include <zlib.h>

#include "io/file/binary.hpp"
#include "io/view/image.hpp"

namespace brep::detail::picture {
namespace {

/// Draws anti-aliased lines. Those of one pen are gathered first, so that they do not darken where they overlap.
class Painter {
 public:
  explicit Painter(Image& image) : image_(image), cover_(image.width(), image.height(), 0) {}

  void line(const Vec2& from, const Vec2& to, double width) {
    // Short pieces keep the boxes that are searched small.
    const int pieces = 1 + static_cast<int>(std::min((to - from).norm() / 12, 1e4));
    const Vec2 step = (to - from) / pieces;
    for (int i = 0; i < pieces; ++i) {
      const Vec2 start = from + i * step;
      cover(grown(Box2(start).extend(start + step), width / 2), [&](const Vec2& at) {
        const double t = step.squaredNorm() > 0 ? std::clamp((at - start).dot(step) / step.squaredNorm(), 0.0, 1.0) : 0;
        return (at - start - t * step).norm() - width / 2;
      });
    }
  }

  void polyline(const std::vector<Vec2>& points, double width, bool dashed = false) {
    constexpr double dash = 5;
    constexpr double period = 9;
    double walked = 0;
    for (std::size_t i = 1; i < points.size(); ++i) {
      const Vec2 along = points[i] - points[i - 1];
      if (!dashed) line(points[i - 1], points[i], width);
      for (double start = -std::fmod(walked, period); dashed && start < along.norm(); start += period) {
        const Interval part{std::max(start, 0.0), std::min(start + dash, along.norm())};
        if (part.length() > 0)
          line(points[i - 1] + part.low * along.normalized(), points[i - 1] + part.high * along.normalized(), width);
      }
      walked += along.norm();
    }
  }

  void rounded_box(const Box2& box, double radius) {
    const Box2 core = grown(box, -radius);
    cover(box, [&](const Vec2& at) { return core.exteriorDistance(at) - radius; });
  }

  void text(std::string_view words, const Vec2& centre, double size) {
    for (std::vector<Vec2>& stroke : text_strokes(words)) {
      for (Vec2& point : stroke) point = centre + size * point;
      polyline(stroke, size / 11);
    }
  }

  /// Colours all that was drawn since the last call.
  void paint(const Colour& colour, double opacity = 1) {
    for (const auto& [x, y] : covered_) {
      const float share = static_cast<float>(opacity) * std::exchange(cover_(x, y), 0.0F);
      image_(x, y) += share * (pixel_of(colour) - image_(x, y));
    }
    covered_.clear();
  }

 private:
  template <class Distance>
  void cover(const Box2& box, const Distance& distance) {
    const auto cell = [](double at, int count) { return static_cast<int>(std::clamp<double>(at, 0, count)); };
    for (int y = cell(box.min().y() - 1, image_.height()); y < cell(box.max().y() + 2, image_.height()); ++y) {
      for (int x = cell(box.min().x() - 1, image_.width()); x < cell(box.max().x() + 2, image_.width()); ++x) {
        const auto share = static_cast<float>(std::min(1.0, 0.5 - distance(Vec2(x + 0.5, y + 0.5))));
        if (share <= cover_(x, y)) continue;
        if (std::exchange(cover_(x, y), share) == 0) covered_.emplace_back(x, y);
      }
    }
  }

  Image& image_;
  Grid<float> cover_;
  std::vector<std::pair<int, int>> covered_;
};

void paint_layout(const Layout& layout, Image& image) {
  constexpr Colour white{1, 1, 1};
  const double weight = std::max(1.0, layout.size.x() / 1400);
  Painter painter(image);
  for (std::size_t i = 0; i < layout.strokes.size(); ++i) {
    const Stroke& stroke = layout.strokes[i];
    const Pen pen = pen_for(stroke);
    painter.polyline(stroke.points, weight * pen.width, stroke.hidden);
    const Stroke* next = i + 1 < layout.strokes.size() ? &layout.strokes[i + 1] : nullptr;
    if (next == nullptr || next->ink != stroke.ink || next->hidden != stroke.hidden)
      painter.paint(pen.colour, pen.opacity);
  }
  for (const Label& label : layout.labels) {
    if (!label.text.empty()) painter.line(label.anchor, label.box.center(), 1.2 * weight);
    painter.paint(dark_ink);
    painter.line(label.anchor, label.anchor, 0.7 * layout.text_size);
    painter.paint(white);
    painter.line(label.anchor, label.anchor, 0.5 * layout.text_size);
    painter.paint(lit_ink);
  }
  for (const Label& label : layout.labels) {
    if (label.text.empty()) continue;
    painter.rounded_box(label.box, layout.text_size / 3);
    painter.paint(dark_ink);
    painter.text(label.text, label.box.center(), layout.text_size);
    painter.paint(white);
  }
  for (std::size_t i = 0; i < layout.caption.size(); ++i)
    painter.text(layout.caption[i], layout.caption_centre(i), layout.text_size);
  painter.paint(dark_ink);
}

void append_png_chunk(std::string& bytes, const std::string& type_and_data) {
  append_binary(bytes, static_cast<std::uint32_t>(type_and_data.size() - 4), std::endian::big);
  bytes += type_and_data;
  const uLong check = crc32_z(0, reinterpret_cast<const Bytef*>(type_and_data.data()), type_and_data.size());
  append_binary(bytes, static_cast<std::uint32_t>(check), std::endian::big);
}

/// Eight bits a channel, each stored as its difference from the pixel above.
std::string encode_png(const Image& image) {
  const auto level = [&](int x, int y, int channel) { return y < 0 ? 0 : std::lround(255 * image(x, y)[channel]); };
  constexpr Bytef up_filter = 2;
  std::vector<Bytef> rows;
  for (int y = 0; y < image.height(); ++y) {
    rows.push_back(up_filter);
    for (int i = 0; i < 3 * image.width(); ++i)
      rows.push_back(static_cast<Bytef>(level(i / 3, y, i % 3) - level(i / 3, y - 1, i % 3)));
  }
  uLongf size = compressBound(rows.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, rows.data(), rows.size()) != Z_OK)
    throw std::bad_alloc();
  packed.resize(size);

  std::string header = "IHDR";
  for (const int side : {image.width(), image.height()})
    append_binary(header, static_cast<std::uint32_t>(side), std::endian::big);
  header += {8, 2, 0, 0, 0};  // The depth, true colour, and the only methods that there are.
  std::string bytes = "\x89PNG\r\n\x1a\n";
  append_png_chunk(bytes, header);
  append_png_chunk(bytes, "IDAT" + packed);
  append_png_chunk(bytes, "IEND");
  return bytes;
}

}  // namespace

std::string png_of(const Scene& scene, const ViewOptions& options) {
  const Layout layout(scene, options);
  Image image = shaded(scene, layout.camera, options);
  paint_layout(layout, image);
  return encode_png(image);
}

}  // namespace brep::detail::picture
