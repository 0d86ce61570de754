#include "io/mesh/gltf.hpp"

#include <limits>

#include "io/file/binary.hpp"

namespace brep::detail {
namespace {

using GltfJson = nlohmann::json;

// Parsed, it takes up to 30 times as much.
constexpr std::size_t most_gltf_json_bytes = std::size_t{128} << 20;

struct GltfComponent {
  std::size_t size;
  double largest;  // What stands for 1 where the values are normalised.
  double (*take)(Bytes&);
};

template <class Number>
constexpr GltfComponent gltf_component{sizeof(Number), std::numeric_limits<Number>::max(),
                                       [](Bytes& bytes) { return static_cast<double>(bytes.take<Number>()); }};

GltfComponent component_of(const GltfJson& format) {
  switch (gltf_size(format, "componentType")) {
    case gl_byte: return gltf_component<std::int8_t>;
    case gl_unsigned_byte: return gltf_component<std::uint8_t>;
    case gl_short: return gltf_component<std::int16_t>;
    case gl_unsigned_short: return gltf_component<std::uint16_t>;
    case gl_unsigned_int: return gltf_component<std::uint32_t>;
    case gl_float: return gltf_component<float>;
    default: fail(ErrorCode::bad_file, "there is no componentType ", gltf_size(format, "componentType"));
  }
}

}  // namespace

std::size_t gltf_size(const GltfJson& object, const char* key) {
  const double value = object.value(key, 0.0);
  if (value < 0 || value > std::numeric_limits<std::uint32_t>::max() || value != std::floor(value))
    fail(ErrorCode::bad_file, key, " cannot be ", value);
  return static_cast<std::size_t>(value);
}

const GltfJson::array_t& gltf_list(const GltfJson& object, const char* key) {
  static const GltfJson::array_t none;
  return object.contains(key) ? object[key].get_ref<const GltfJson::array_t&>() : none;
}

GlbFile::GlbFile(std::string_view bytes) {
  constexpr std::size_t header_bytes = 12;
  constexpr std::size_t chunk_header_bytes = 8;
  if (bytes.size() < header_bytes || !bytes.starts_with("glTF"))
    fail(ErrorCode::bad_file, "it does not start with \"glTF\", as binary glTF does");
  const auto number_at = [&](std::size_t at) -> std::size_t { return Bytes(bytes, at, "").take<std::uint32_t>(); };
  if (number_at(4) != 2) fail(ErrorCode::unsupported, "it is glTF ", number_at(4), ", and only 2 is read");
  if (number_at(8) > bytes.size())
    fail(ErrorCode::bad_file, "it is cut off at byte ", bytes.size(), " of ", number_at(8));
  bytes = bytes.substr(0, number_at(8));
  std::string_view text;
  for (std::size_t at = header_bytes; at + chunk_header_bytes <= bytes.size();
       at += chunk_header_bytes + number_at(at)) {
    const std::string_view chunk = bytes.substr(at + chunk_header_bytes, number_at(at));
    if (chunk.size() < number_at(at)) fail(ErrorCode::bad_file, "the chunk at byte ", at, " is cut off");
    if (bytes.substr(at + 4, 4) == "JSON" && text.empty()) text = chunk;
    if (bytes.substr(at + 4, 3) == "BIN" && buffer_.empty()) buffer_ = chunk;
  }
  if (text.size() > most_gltf_json_bytes)
    fail(ErrorCode::limit, "its JSON has over ", most_gltf_json_bytes >> 20, " MiB");
  json_ = GltfJson::parse(text);
}

const GltfJson& GlbFile::item(const char* list, const GltfJson& index) const {
  const GltfJson::array_t& items = gltf_list(json_, list);
  const double place = index.get<double>();
  if (place < 0 || place >= static_cast<double>(items.size()) || place != std::floor(place))
    fail(ErrorCode::bad_file, "there is no number ", place, " among its ", items.size(), ' ', list);
  return items[static_cast<std::size_t>(place)];
}

Eigen::MatrixXd GlbFile::stored_values(const GltfJson& place, const GltfJson& format, std::size_t count,
                                       int rows) const {
  const GltfJson& view = item("bufferViews", place.at("bufferView"));
  if (gltf_size(view, "buffer") != 0 || item("buffers", view.at("buffer")).contains("uri"))
    fail(ErrorCode::unsupported, "a buffer of it has a URI, and only the one in the file's binary chunk is read");
  const GltfComponent component = component_of(format);
  const std::size_t element = component.size * static_cast<std::size_t>(rows);
  const std::size_t stride = std::max(gltf_size(view, "byteStride"), element);
  const std::size_t view_start = gltf_size(view, "byteOffset");
  const std::size_t view_end = view_start + gltf_size(view, "byteLength");
  const std::size_t start = view_start + gltf_size(place, "byteOffset");
  if (view_end > buffer_.size() ||
      (count > 0 && (start + element > view_end || (view_end - start - element) / stride < count - 1)))
    fail(ErrorCode::bad_file, "buffer view ", gltf_size(place, "bufferView"), " ends short of its ", count,
         " elements");
  Eigen::MatrixXd values(rows, static_cast<Eigen::Index>(count));
  for (std::size_t i = 0; i < count; ++i) {
    Bytes reader(buffer_, start + i * stride, "");
    for (double& value : values.col(static_cast<Eigen::Index>(i))) value = component.take(reader);
  }
  if (format.value("normalized", false)) values = (values / component.largest).cwiseMax(-1.0);
  if (!values.allFinite())
    fail(ErrorCode::bad_file, "a number in buffer view ", gltf_size(place, "bufferView"), " is not finite");
  return values;
}

Eigen::MatrixXd GlbFile::values(const GltfJson& index, int rows) const {
  const GltfJson& accessor = item("accessors", index);
  const std::string name = message("accessor ", index.get<double>());
  const std::string type = rows == 1 ? "SCALAR" : message("VEC", rows);
  if (accessor.at("type") != type) fail(ErrorCode::bad_file, name, " must be of the type ", type);
  const std::size_t count = gltf_size(accessor, "count");
  if (count > buffer_.size()) fail(ErrorCode::bad_file, name, " counts ", count, " elements, more than the file holds");
  Eigen::MatrixXd values = accessor.contains("bufferView")
                               ? stored_values(accessor, accessor, count, rows)
                               : Eigen::MatrixXd::Zero(rows, static_cast<Eigen::Index>(count));
  if (!accessor.contains("sparse")) return values;
  const GltfJson& sparse = accessor["sparse"];
  const Eigen::MatrixXd places =
      stored_values(sparse.at("indices"), sparse.at("indices"), gltf_size(sparse, "count"), 1);
  const Eigen::MatrixXd changes = stored_values(sparse.at("values"), accessor, gltf_size(sparse, "count"), rows);
  for (Eigen::Index i = 0; i < places.size(); ++i) {
    if (places(i) < 0 || places(i) >= static_cast<double>(count))
      fail(ErrorCode::bad_file, name, " has no element ", places(i));
    values.col(static_cast<Eigen::Index>(places(i))) = changes.col(i);
  }
  return values;
}

}  // namespace brep::detail
