// Draws each Euler operator before and after, on a block.
#include <brep/brep.hpp>
#include <iostream>

using namespace brep;

namespace {

void draw(const Solid& solid, const std::string& name, std::vector<Highlight> highlights) {
  const ViewOptions options{.width = 300,
                            .height = 250,
                            .hidden = HiddenLines::dashed,
                            .highlights = std::move(highlights),
                            .title = to_string(census(solid))};
  view(solid, name + ".svg", options);
}

Face face_at(const Solid& solid, const Vec3& point) { return nearest_point(solid, point).face; }

Corner corner_at(const Solid& solid, Face face, const Vec3& point) {
  const auto is_there = [&](Corner corner) { return solid.point(solid.vertex(corner)) == point; };
  return *std::ranges::find_if(corners(solid, face), is_there);
}

void draw_start() {
  Solid solid;
  draw(solid, "mvfs-before", {});
  const MadeSolid made = make_vertex_face_solid(solid, {0, 0, 0});
  draw(solid, "mvfs-after", {{made.vertex, "vertex, face"}});
}

void draw_split(Solid solid, Face top) {
  const Edge edge = solid.edge(corner_at(solid, top, {0, 0, 2}).half_edge());
  draw(solid, "split-before", {{edge, "edge"}});
  const SplitEdge made = split_edge(solid, edge, solid.geometry(edge).range.middle());
  draw(solid, "split-after", {{made.vertex, "vertex"}, {made.new_edge, ""}});
}

void draw_vertex_split(Solid solid, Face top) {
  const Corner first = corner_at(solid, top, {4, 0, 2});
  const Corner last = corner_at(solid, face_at(solid, {2, 0, 1}), {4, 0, 2});
  draw(solid, "mev-split-before", {{first.half_edge(), "first"}, {last.half_edge(), "last"}});
  const MadeEdgeVertex made = make_edge_vertex(solid, first, last, {4, 1, 2});
  draw(solid, "mev-split-after", {{made.edge, ""}, {made.vertex, "vertex"}});
}

void draw_face_split(Solid solid, Face top) {
  const Corner from = corner_at(solid, top, {0, 0, 2});
  const Corner to = corner_at(solid, top, {4, 4, 2});
  draw(solid, "mef-before", {{solid.vertex(from), "from"}, {solid.vertex(to), "to"}});
  const MadeEdgeFace made = make_edge_face(solid, from, to);
  draw(solid, "mef-after", {{made.edge, "edge"}, {made.face, "face"}});
}

void draw_hole(Solid solid, Face top) {
  const Face bottom = face_at(solid, {2, 2, 0});
  const Corner at = corner_at(solid, top, {0, 0, 2});
  draw(solid, "mev-before", {{solid.vertex(at), "at"}});
  const MadeEdgeVertex bridge = make_edge_vertex(solid, at, {1.2, 1.2, 2});
  draw(solid, "mev-after", {{bridge.edge, ""}, {bridge.vertex, "vertex"}});

  const MadeEdgeVertex a = make_edge_vertex(solid, bridge.back, {2.8, 1.2, 2});
  const MadeEdgeVertex b = make_edge_vertex(solid, a.back, {2.8, 2.8, 2});
  const MadeEdgeVertex c = make_edge_vertex(solid, b.back, {1.2, 2.8, 2});
  const Face inner = make_edge_face(solid, c.back, a.out).face;
  draw(solid, "kemr-before", {{bridge.edge, "out"}});
  const Loop ring = kill_edge_make_ring(solid, bridge.out);
  draw(solid, "kemr-after", {{ring, "ring"}});

  sweep_face(solid, inner, {0, 0, -1.9});
  const Loop rim = loops(solid, inner).front();
  draw(solid, "kfmrh-before", {{inner, "inner"}});
  kill_face_make_ring_hole(solid, bottom, inner);
  for (const Vertex vertex : vertices(solid, rim)) solid.set_point(vertex, solid.point(vertex) - Vec3(0, 0, 0.1));
  for (const Edge edge : edges(solid)) solid.set_geometry(edge, {});
  draw(solid, "kfmrh-after", {{rim, "ring"}});
}

}  // namespace

int main() try {
  const Solid block = box({4, 4, 2});
  const Face top = face_at(block, {2, 2, 2});
  draw_start();
  draw_split(block, top);
  draw_vertex_split(block, top);
  draw_face_split(block, top);
  draw_hole(block, top);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
