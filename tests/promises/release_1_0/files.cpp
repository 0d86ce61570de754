#include <fstream>
#include <set>

#include "promises/release_1_0/common.hpp"

namespace release_1_0 {

TEST_CASE("1.0: meshes and tables") {
  const Solid cube = box({1, 1, 1});
  const Tessellation facets =
      tessellate(cube, TessellationOptions{.chord = 1, .angle = degrees(20), .max_triangles = 99, .progress = go_on});
  const Tessellation::Triangle& triangle = facets.triangles.at(11);
  const Tessellation::Polyline& line = facets.edges.at(11);
  CHECK(near(facets.normals.at(triangle.normals[0]), normal(cube, triangle.face)));
  CHECK((near(facets.points.at(line.points[0]), cube.point(cube.start(line.edge))) && triangle.corners[2] < 8));

  const FacetOptions options{.chord = 0.1, .angle = degrees(20), .progress = go_on};
  const PolygonList polygons{.faces = to_polygon_list(cube, options).faces};
  const IndexedMesh indexed = to_indexed_mesh(cube, options);
  EdgeList listed = to_edge_list(cube, options);
  link_faces(listed);
  const EdgeList::Record& record = listed.edges.at(0);
  const VertexPair ends = vertices_of_edge(listed, MeshIndex{0});
  CHECK((ends[0] + ends[1] == record.start + record.end && record.faces[1] != no_mesh_index));
  CHECK((faces_of_edge(polygons, edges_of_face(polygons, 0)[0]).size() == 2 && faces_of_edge(listed, 0).size() == 2));
  CHECK((faces_of_edge(indexed, ends).size() == 2 && listed.points.size() == indexed.points.size()));
  const auto ask = [](const auto& mesh) {
    CHECK((edges_at_vertex(mesh, 0).size() == 3 && faces_at_vertex(mesh, 0).size() == 3 && mesh.faces.size() == 6));
    CHECK((edges_of_face(mesh, 0).size() == 4 && faces_beside_face(mesh, 0).size() == 4));
    CHECK(diagnose(mesh, DiagnoseOptions{.tolerance = 1e-6}).defects.empty());
    const RepairedSolid repaired =
        to_solid(mesh, RepairOptions{.weld = 1e-6, .merge_coplanar = true, .progress = go_on});
    CHECK((holds(repaired.solid, 1) && holds(to_solid(to_winged_edge_table(mesh)), 1)));
    CHECK((holds(to_solid(to_half_edge_table(mesh)), 1) && repaired.warnings.size() <= 1));
  };
  ask(to_polygon_list(to_edge_list(to_indexed_mesh(polygons))));
  ask(to_indexed_mesh(to_edge_list(to_polygon_list(indexed))));
  ask(listed);
  const Diagnosis diagnosis = diagnose(IndexedMesh{.points = indexed.points, .faces = {indexed.faces[0]}});
  const Defect& defect = diagnosis.defects.at(0);
  CHECK((diagnosis.count(DefectKind::boundary_edge) == 4 && defect.vertices.size() == 2 && defect.faces.size() == 1));
  CHECK((bounds(cube).contains(defect.point) && !to_string(defect.kind).empty()));
  CHECK((!to_string(defect).empty() && !to_string(diagnosis).empty()));
  using enum DefectKind;
  CHECK(distinct(boundary_loop, crowded_edge, pinched_vertex, mixed_winding, unused_vertex, doubled_vertex,
                 degenerate_face, warped_face, open_cycle));

  const Wireframe frame = to_wireframe(cube);
  const Wireframe::Wire& wire = frame.edges.at(0);
  CHECK(near((frame.points.at(wire.start) - frame.points.at(wire.end)).norm(), wire.geometry.range.length()));
  const WingedEdgeTable wings = to_winged_edge_table(cube);
  const WingedEdgeTable::EdgeRow& edge = wings.edges.at(wings.vertices.at(0).edge);
  const WingedEdgeTable::LoopRow& loop = wings.loops.at(wings.faces.at(edge.left).loops.at(0));
  const WingedEdgeTable::Wing first{.edge = loop.first.edge, .direction = loop.first.direction};
  CHECK(
      (edge.start != edge.end && edge.left != edge.right && first == loop.first && loop.lone_vertex == no_mesh_index));
  CHECK((edge.left_prev != edge.left_next && edge.right_prev != edge.right_next && wings.tolerance == Tolerance()));
  const HalfEdgeTable halves = to_half_edge_table(wings);
  const HalfEdgeTable::VertexRow& vertex = halves.vertices.at(0);
  const HalfEdgeTable::HalfEdgeRow& half = halves.half_edges.at(vertex.half_edge);
  const HalfEdgeTable::EdgeRow& row = halves.edges.at(half.edge);
  CHECK((half.origin == 0 && half.next != half.prev &&
         (row.half_edge == half.twin || row.half_edge == vertex.half_edge)));
  CHECK(
      (halves.loops.at(half.loop).first != halves.loops.at(half.loop).lone_vertex && halves.tolerance == Tolerance()));
  const VertexData& corner = vertex.data;
  const EdgeData& data = row.data;
  const FaceRow& face = halves.faces.at(half.face);
  CHECK(
      (corner.point == WingedEdgeTable::VertexRow(wings.vertices[0]).data.point && corner.tolerance == data.tolerance));
  CHECK((data.name && data.geometry == edge.data.geometry && face.name && face.geometry.surface));
  CHECK(to_polygon_list(halves, options).faces.size() + to_indexed_mesh(wings).faces.size() == 12);
  CHECK(to_edge_list(halves).edges.size() == 12);
}

TEST_CASE("1.0: files, drawings, text and pictures") {
  const test::ScratchFolder folder;
  const Solid cube = box({1, 2, 3});
  const FilePath path = folder / "a.euler";
  CHECK((std::filesystem::path(path.string()) == folder / "a.euler" && FilePath("a").string() == "a"));
  CHECK(FilePath(std::string("a")).string() == FilePath(std::string_view("a")).string());
  write_native(cube, path);
  CHECK((holds(read_native(path), 6) && holds(from_native(to_native(cube)), 6)));
  const WriteOptions writing{.chord = 0.1, .angle = degrees(20), .encoding = Encoding::text, .progress = go_on};
  const ReadOptions reading{.weld = 1e-6, .merge_coplanar = true, .max_tolerance = 1e-3, .progress = go_on};
  for (const char* name : {"a.euler", "a.step", "a.stp", "a.stl", "a.obj", "a.off", "a.ply"}) {
    write(cube, folder / name, writing);
    CHECK(holds(combined(read(folder / name, reading)), 6));
  }
  for (const char* name : {"a.3mf", "a.glb"}) CHECK_NOTHROW(write(cube, folder / name));
  write_stl(to_indexed_mesh(cube), folder / "b.stl", MeshWriteOptions{.encoding = Encoding::binary});
  write_mesh(read_stl(folder / "b.stl", MeshReadOptions{.progress = go_on}), folder / "b.ply", {Encoding::usual});
  const IndexedMesh mesh = read_mesh(folder / "b.ply", {});
  CHECK(mesh.faces.size() == 12);

  const Colour red{.red = 1, .green = 0, .blue = 0};
  const std::vector<NamedSolid> parts{{.name = "cube", .solid = cube, .placement = xz_plane(), .colour = red}};
  const StepWriteOptions named{.name = "assembly", .progress = go_on};
  write_step(cube, folder / "b.step", named);
  write_step(parts, folder / "c.step", named);
  const Model model = read_step(folder / "c.step", StepReadOptions{.max_tolerance = 1e-3, .progress = go_on});
  CHECK((model.parts.at(0).colour == red && model.warnings.empty()));
  CHECK((holds(combined(from_step(to_step(cube, named), {})), 6) && !to_step(parts, named).empty()));
  std::ofstream(folder / "a.bpt") << "1\n1 1\n0 0 0\n0 2 0\n2 0 0\n2 2 0\n";
  CHECK(near(area(read_patches(folder / "a.bpt")), 4));

  const DrawingOptions drawing{.layers = {},
                               .ids = {},
                               .unit = 1,
                               .scale = 2,
                               .gap = 0.01,
                               .open_outlines = OpenOutlines::skip,
                               .progress = go_on};
  for (const char* name : {"a.svg", "a.dxf"}) {
    write(Profile(circle({0, 0}, 1)), folder / name);
    const Drawing found = read_drawing(folder / name, drawing);
    CHECK(
        (near(area(found.profile), 4 * pi) && found.warnings.empty() && OpenOutlines::refuse != drawing.open_outlines));
  }
  const Font font("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 0);
  CHECK(bounds(text("l", font, TextOptions{.size = 5, .alignment = Alignment::right, .line_spacing = 1})).max().x() <
        0);
  CHECK((!glyph(font, 40, 5).empty() && font.glyph_count() > 40 && distinct(Alignment::left, Alignment::centre)));

  const ViewOptions look{.from = direction_of(Viewpoint::iso),
                         .width = 64,
                         .height = 48,
                         .hidden = HiddenLines::dashed,
                         .highlights = {Highlight{.entity = cube.at<Face>(0), .label = "here"}},
                         .markers = {Marker{.point = {0, 0, 0}, .label = "origin"}},
                         .title = "cube",
                         .colour = red,
                         .ghosts = {sphere(1)},
                         .progress = go_on};
  view(cube, folder / "a.png", look);
  view(parts, folder / "a.html", look);
  view(cube, Error(ErrorCode::io, "why"), folder / "b.svg", look);
  view(mesh, folder / "c.svg", {.hidden = HiddenLines::shown});
  for (const char* name : {"a.png", "a.html", "b.svg", "c.svg"}) CHECK(std::filesystem::file_size(folder / name) > 0);
  using enum Viewpoint;
  CHECK((distinct(front, back, left, right, top, bottom) && HiddenLines::removed != look.hidden));
}

TEST_CASE("1.0: the native files open whole") {
  const std::filesystem::path folder = test::source_folder() / "tests/promises/release_1_0";
  // Eight bodies, each with another kind of surface.
  const Solid kinds = read_native(folder / "every-kind.euler");
  const std::vector<double> volumes{6, 2 * pi, pi, 36 * pi, 4 * pi * pi, 1.2, 16 * pi / 3, 8 * pi};
  std::set<CurveKind> curves;
  std::set<SurfaceKind> surfaces;
  std::set<Role> roles;
  for (const Edge edge : edges(kinds)) {
    if (const Curve& curve = kinds.geometry(edge).curve) curves.insert(curve.kind());
    roles.insert(kinds.name(edge).role());
  }
  for (const Face face : faces(kinds)) surfaces.insert(kinds.geometry(face).surface.kind());
  CHECK((validate(kinds).valid() && curves.size() == 5 && surfaces.size() == 8 && roles.size() == 12));
  std::vector<double> found;
  for (const Shell shell : shells(kinds)) found.push_back(volume(kinds, shell));
  CHECK(std::ranges::is_permutation(found, volumes, [](double a, double b) { return near(a, b); }));
  CHECK(kinds.name(kinds.at<Face>(0)) == Name(Role::wall, 3, "a \"tag\"\n\xc3\xa9", {Name(Role::end_cap, 1)}));
  CHECK((kinds.tolerance().linear == 2e-7 && kinds.tolerance(kinds.at<Edge>(0)) == 1e-5));

  std::set<EulerOperator> operators;
  std::ifstream file(folder / "every-operator.euler");
  const Solid scripted = from_native(std::string(std::istreambuf_iterator<char>(file), {}),
                                     [&](const Solid&, EulerOperator which) { operators.insert(which); });
  CHECK((operators.size() == 12 && census(scripted) == Census{2, 1, 1, 0, 1, 0}));
}

}  // namespace release_1_0
