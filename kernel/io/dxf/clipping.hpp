#pragma once

#include <optional>
#include <unordered_map>

#include "io/drawing/artwork.hpp"
#include "io/dxf/records.hpp"

namespace brep::detail {

/// The boundaries that XCLIP has given to block references.
class DxfClipping {
 public:
  explicit DxfClipping(const DxfFile& file);

  /// Where `insert` shows, seen from +z, if it is clipped. `map` places its block. Throws Error{invalid_argument}.
  std::optional<Artwork> window_of(const DxfRecord& insert, const Transform& map) const;

 private:
  const DxfRecord* object(std::string_view handle) const;
  /// The object that `name` stands for in `dictionary`. Either may be null.
  const DxfRecord* entry(const DxfRecord* dictionary, std::string_view name) const;

  std::unordered_map<std::string, const DxfRecord*> objects_;
};

}  // namespace brep::detail
