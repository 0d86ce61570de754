// A reference's extension dictionary leads through ACAD_FILTER and SPATIAL to a SPATIAL_FILTER. For an inverted clip,
// that has a polygon around the block with a slit to the hidden part, and a record of its own has that part alone.
#include "io/dxf/clipping.hpp"

#include "core/message.hpp"
#include "io/drawing/words.hpp"

namespace brep::detail {
namespace {

constexpr int extension_dictionary = 360;

// The filter's last two matrices, each of three rows of four, lead from the world to the block and to the boundary.
Transform boundary_to_block(const DxfRecord& filter) {
  constexpr std::size_t size = 12;
  const std::vector<double> numbers = filter.numbers(40);
  if (numbers.size() < 2 * size) return Transform::Identity();
  const auto matrix_at = [&](std::size_t first) {
    Transform map = Transform::Identity();
    map.affine() = Eigen::Map<const Eigen::Matrix<double, 3, 4, Eigen::RowMajor>>(&numbers[first]);
    return map;
  };
  return matrix_at(numbers.size() - 2 * size) * matrix_at(numbers.size() - size).inverse();
}

// Two points are the corners of a rectangle.
Path clip_outline(std::vector<Vec3> corners, const Transform& map) {
  if (corners.size() < 2) fail(ErrorCode::invalid_argument, "its clipping boundary has under two points");
  if (corners.size() == 2) {
    const Vec3 a = corners[0];
    const Vec3 b = corners[1];
    corners = {a, {b.x(), a.y(), a.z()}, b, {a.x(), b.y(), a.z()}};
  }
  Path outline((map * corners.back()).head<2>());
  for (const Vec3& corner : corners) outline.line_to((map * corner).head<2>());
  return outline;
}

std::vector<Vec3> hidden_corners(const DxfRecord& record) {
  const auto first = std::ranges::find(record.groups, "ACAD_INVERTEDCLIP_ROUNDTRIP", &DxfGroup::text);
  if (first == record.groups.end()) return {};
  return DxfRecord{{first, std::ranges::find(first + 1, record.groups.end(), 102, &DxfGroup::code)}}.points(10);
}

}  // namespace

DxfClipping::DxfClipping(const DxfFile& file) {
  const std::span<const DxfRecord> objects = file.section("OBJECTS");
  if (std::ranges::find(objects, "SPATIAL_FILTER", &DxfRecord::type) == objects.end()) return;
  for (const DxfRecord& record : objects) {
    if (record.find(5)) objects_.emplace(ascii_lower(record.text(5)), &record);
  }
}

const DxfRecord* DxfClipping::object(std::string_view handle) const {
  const auto found = objects_.find(ascii_lower(handle));
  return found == objects_.end() ? nullptr : found->second;
}

const DxfRecord* DxfClipping::entry(const DxfRecord* dictionary, std::string_view name) const {
  for (std::size_t i = 0; dictionary && i + 1 < dictionary->groups.size(); ++i) {
    if (dictionary->groups[i].code == 3 && dictionary->groups[i].text == name)
      return object(dictionary->groups[i + 1].text);
  }
  return nullptr;
}

std::optional<Artwork> DxfClipping::window_of(const DxfRecord& insert, const Transform& map) const {
  const DxfRecord* filter = entry(entry(object(insert.text(extension_dictionary)), "ACAD_FILTER"), "SPATIAL");
  if (!filter || filter->integer(71, 1) == 0) return std::nullopt;
  const Transform placed = map * boundary_to_block(*filter);
  const std::vector<Vec3> corners = filter->points(10);
  const DxfRecord* inversion = entry(object(filter->text(extension_dictionary)), "ACAD_XREC_ROUNDTRIP");
  const std::vector<Vec3> hidden = inversion ? hidden_corners(*inversion) : std::vector<Vec3>();
  if (hidden.empty()) return Artwork{{FilledShape{{clip_outline(corners, placed)}, FillRule::even_odd}}};
  Box3 around;
  for (const Vec3& corner : corners) around.extend(corner);
  return Artwork{{FilledShape{{clip_outline({around.min(), around.max()}, placed)}}},
                 {FilledShape{{clip_outline(hidden, placed)}, FillRule::even_odd}, Tone::white}};
}

}  // namespace brep::detail
