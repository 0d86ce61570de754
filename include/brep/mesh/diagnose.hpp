#pragma once

#include <brep/mesh/polygons.hpp>
#include <optional>
#include <string>
#include <string_view>

namespace brep {

/// Later releases may add kinds.
enum class DefectKind : unsigned char {
  boundary_edge,    ///< An edge with one face.
  boundary_loop,    ///< A chain of those, with its vertices in order.
  crowded_edge,     ///< An edge with three or more faces.
  pinched_vertex,   ///< A vertex where separate fans of faces meet.
  mixed_winding,    ///< An edge along which both faces run the same way.
  unused_vertex,    ///< A vertex of no face.
  doubled_vertex,   ///< Two vertices within the tolerance of each other.
  degenerate_face,  ///< A face with under three vertices, or no wider than the tolerance.
  warped_face,      ///< A face that leaves its plane by more than the tolerance.
  open_cycle,       ///< A face of an edge list whose edges are not one cycle.
};

std::string_view to_string(DefectKind kind);

struct Defect {
  DefectKind kind = DefectKind::boundary_edge;
  Vec3 point;
  std::vector<MeshIndex> vertices;
  std::vector<MeshIndex> faces;
};

/// Such as "boundary edge at (0.5, 0, 1): vertices 4 5, face 2".
std::string to_string(const Defect& defect);

/// Later releases may add members.
struct Diagnosis {
  /// By kind, then by index.
  std::vector<Defect> defects;

  std::size_t count(DefectKind kind) const;
};

/// Each kind of defect with its count and the point of the first. Empty if there are none.
std::string to_string(const Diagnosis& diagnosis);

struct DiagnoseOptions {
  /// By default, 1e-7 of the diagonal of the mesh's bounds.
  std::optional<double> tolerance{};
};

/// Everything that keeps the mesh, as it stands, from being a solid, in O(n log n) time. It does not look for faces
/// that cross: validate() does. Throws as the functions of polygons.hpp do.
Diagnosis diagnose(const PolygonList& mesh, const DiagnoseOptions& options = {});
Diagnosis diagnose(const IndexedMesh& mesh, const DiagnoseOptions& options = {});
Diagnosis diagnose(const EdgeList& mesh, const DiagnoseOptions& options = {});

}  // namespace brep
