#pragma once

#include <brep/io/file_path.hpp>
#include <brep/mesh/patch_set.hpp>

namespace brep {

/// Reads bicubic Bezier patches in either of two layouts, which it tells apart by their content:
///
/// - Newell's: the number of patches, a line of 16 one-based indices for each, the number of points, a line a point.
/// - .bpt: the number of patches, then for each a line with its two degrees and a line for each control point.
///   Degrees under 3 are raised.
///
/// Commas, semicolons or blanks part the numbers, and "#" starts a comment. Throws Error{io}, Error{bad_file} with
/// the line, Error{unsupported} for a degree above 3, and Error{limit} for a file over 256 MB.
PatchSet read_patches(const FilePath& path);

}  // namespace brep
