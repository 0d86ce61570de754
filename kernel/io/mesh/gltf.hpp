#pragma once

#include <Eigen/Core>
#include <nlohmann/json.hpp>
#include <optional>
#include <string_view>

// glTF 2.0 in its binary container. Its unit is the metre, and its y is up.
namespace brep::detail {

inline constexpr int gl_byte = 5120;
inline constexpr int gl_unsigned_byte = 5121;
inline constexpr int gl_short = 5122;
inline constexpr int gl_unsigned_short = 5123;
inline constexpr int gl_unsigned_int = 5125;
inline constexpr int gl_float = 5126;

/// The two chunks of a file. Besides Error, all of this throws nlohmann::json::exception for a missing or wrong value.
class GlbFile {
 public:
  /// `bytes` must outlive it.
  explicit GlbFile(std::string_view bytes);

  const nlohmann::json& json() const { return json_; }

  /// What `index` names in one of the document's lists, such as "nodes".
  const nlohmann::json& item(const char* list, const nlohmann::json& index) const;

  /// The elements of an accessor as columns, where each must have `rows` components.
  Eigen::MatrixXd values(const nlohmann::json& index, int rows) const;

 private:
  Eigen::MatrixXd stored_values(const nlohmann::json& place, const nlohmann::json& format, std::size_t count,
                                int rows) const;

  nlohmann::json json_;
  std::string_view buffer_;
};

/// A count, an offset or an index. An absent one is 0.
std::size_t gltf_size(const nlohmann::json& object, const char* key);

/// The list under `key`. An absent one is empty.
const nlohmann::json::array_t& gltf_list(const nlohmann::json& object, const char* key);

}  // namespace brep::detail
