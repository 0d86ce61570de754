#pragma once

#include <unordered_map>

#include "io/drawing/notes.hpp"
#include "io/dxf/records.hpp"

// What a DXF's header and tables say.
namespace brep::detail {

/// The millimetres in one unit. Warns if the file names none and seems to be in inches. Throws Error{bad_file}.
double dxf_unit(const DxfFile& file, DrawingNotes& notes);

struct DxfLayer {
  bool is_frozen = false;
  bool is_off = false;
  bool plots = true;
  std::string linetype{};
};

/// All names are keys, as DxfFile::key() gives them.
class DxfTables {
 public:
  explicit DxfTables(const DxfFile& file);

  /// A layer that is not in the table has the defaults.
  const DxfLayer& layer(const std::string& name) const;

  /// Whether a linetype has gaps: by its pattern, or if the file has none for it, by its name.
  bool is_dashed(const std::string& linetype) const;

 private:
  std::unordered_map<std::string, DxfLayer> layers_;
  std::unordered_map<std::string, bool> has_gaps_;
};

}  // namespace brep::detail
