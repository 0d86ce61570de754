#pragma once

#include <brep/io/file_path.hpp>
#include <brep/mesh/convert.hpp>

// Polygon meshes, open or closed, from and to files. Readers take text and binary forms alike, and keep only points
// and faces. They throw Error{io}, Error{bad_file} with the line or the byte, and Error{limit} for a file over 4 GB.
// Writers throw Error{io}, or as the functions of polygons.hpp do, and a file appears whole or not at all.
// They throw Error{limit} where single precision would change a body's size or volume by more than 1e-4.
namespace brep {

enum class Encoding : unsigned char {
  usual,  ///< Binary for STL and PLY, and text for OFF. Text for STL too, where single precision would not do.
  text,
  binary,
};

struct MeshReadOptions {
  ProgressCallback progress{};
};

struct MeshWriteOptions {
  /// For the formats that have both forms.
  Encoding encoding = Encoding::usual;
};

/// STL, in brep::kernel. Reading makes one vertex of equal points, and goes by the order of each facet's vertices, not
/// by its normal. Writing splits faces into triangles; the binary form rounds to single precision.
IndexedMesh read_stl(const FilePath& path, const MeshReadOptions& options = {});
void write_stl(const IndexedMesh& mesh, const FilePath& path, const MeshWriteOptions& options = {});

/// By the extension, in brep::files: .stl, .obj, .off, .ply, .3mf and .glb. Each throws Error{invalid_argument} for
/// another. The objects of the last two are put in their places, in millimetres and with z up.
IndexedMesh read_mesh(const FilePath& path, const MeshReadOptions& options = {});
void write_mesh(const IndexedMesh& mesh, const FilePath& path, const MeshWriteOptions& options = {});

}  // namespace brep
