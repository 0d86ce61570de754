#include "promises/release_1_0/common.hpp"

namespace release_1_0 {

TEST_CASE("1.0: primitives, sweeps and transforms") {
  CHECK((holds(box({1, 2, 3}), 6) && holds(wedge({3, 1, 2}, 1), 4) && holds(prism(1, 4, 3), 6)));
  CHECK((holds(cylinder(1, 2), 2 * pi) && holds(cone(1, 0, 3), pi) && holds(sphere(3), 36 * pi)));
  CHECK((holds(ellipsoid({1, 2, 3}), 8 * pi) && holds(torus(2, 1), 4 * pi * pi)));
  CHECK(holds(platonic_solid(Platonic::octahedron, 3), 36));
  CHECK(distinct(Platonic::tetrahedron, Platonic::cube, Platonic::dodecahedron, Platonic::icosahedron));

  const Profile square(rectangle({1, 0}, {2, 1}));
  CHECK((holds(extrude(square, 2), 2) && holds(extrude(square, Vec3(1, 1, 2)), 2)));
  const ExtrudeOptions taper{
      .draft = {}, .twist = {}, .scale = 0, .centre = {1.5, 0.5}, .sides = Sides::both, .accuracy = 1e-6};
  SweptSolid swept = extrude(square, 3, taper);
  CHECK((holds(swept, 2) && swept.deviation() == 0));
  swept = translated(swept, {1, 0, 0});
  CHECK(holds(extrude(square, Vec3(0, 0, 3), {.sides = Sides::one}), 3));
  Lamina sheet = lamina(square);
  CHECK((sweep_face(sheet.solid, sheet.fronts.at(0), {0, 0, 1}).size() == 4 && sheet.backs.size() == 1));
  CHECK((holds(revolve(square, degrees(180)), 1.5 * pi) && holds(revolve(square, {{0, 0, 0}, {0, 1, 0}}), 3 * pi)));
  const LoftSection tip(Vec3(0, 0, 3));
  CHECK((tip.point() && tip.profile().empty() && LoftStyle::smooth != LoftStyle::ruled));
  CHECK(holds(loft({square, tip}, LoftOptions{.style = LoftStyle::ruled}), 1));
  const Spine spine(Path({0, 0}).line_to({0, 2}), xz_plane());
  const PlacedSegment& piece = spine.pieces().at(0);
  for (const Spine& way :
       {Spine(spine.pieces()), Spine(piece.curve, piece.range), Spine(to_nurbs(piece.curve, piece.range))}) {
    CHECK(holds(pipe(square.on(way.start_frame()), way, PipeOptions{.accuracy = 1e-6}), 2));
  }
  const Helix helix{.axis = {{0, 0, 0}, {0, 0, 1}}, .pitch = 2, .turns = 0.5, .hand = Hand::left};
  CHECK((holds(pipe(square.on(xz_plane()), helix, {}), 1.5 * pi, 1e-4) && Hand::right != helix.hand));

  const Solid cube = box({1, 1, 1});
  const auto at = [](const Solid& solid, const Vec3& place) { return near(centroid(solid), place / 2); };
  const Line axis{{1, 1, 0}, {0, 0, 1}};
  CHECK((at(transformed(cube, Transform::Identity()), {1, 1, 1}) && at(translated(cube, {1, 0, 0}), {3, 1, 1})));
  CHECK(at(transformed(transformed(cube, Mat4(Mat4::Identity())), Eigen::Translation3d(0, 1, 0)), {1, 3, 1}));
  CHECK((at(rotated(cube, {0, 0, 1}, degrees(90)), {-1, 1, 1}) && at(rotated(cube, axis, degrees(180)), {3, 3, 1})));
  CHECK((at(mirrored(cube, {1, 0, 0}), {-1, 1, 1}) && at(mirrored(cube, xy_plane()), {1, 1, -1})));
  CHECK((at(scaled(cube, 2, {1, 1, 1}), {0, 0, 0}) && at(scaled(cube, {1, 2, 3}, {0, 0, 0}), {1, 2, 3})));
  CHECK(at(linear_pattern(cube, {2, 0, 0}, 2).back(), {5, 1, 1}));
  CHECK(at(circular_pattern(cube, axis, 3, degrees(180)).back(), {3, 3, 1}));
  CHECK(at(mirror_pattern(cube, yz_plane()).back(), {-1, 1, 1}));
}

TEST_CASE("1.0: Booleans and features") {
  const Solid a = box({2, 2, 2});
  const Solid b = translated(a, {1, 1, 1});
  const BooleanOptions options{.progress = go_on};
  const auto combine = [&]<BooleanOperand Others>(const Others& others) {
    CHECK((holds(unite(a, others, options), 15) && holds(subtract(a, others), 7) && holds(intersect(a, others), 1)));
    CHECK((holds(a + others, 15) && holds(a - others, 7) && holds(a & others, 1)));
    Solid solid = a;
    const Changes changes = subtract_in_place(solid, others, options);
    CHECK((changes.made.size() == 3 && changes.changed.size() == 3 && changes.removed.empty()));
    unite_in_place(solid, others, options);
    intersect_in_place(solid, others, options);
    CHECK((((solid += others) &= others) -= others).empty());
  };
  combine(b);
  combine(std::vector{b});
  const Split parts = split(a, b, options);
  const Frame middle = xy_plane().at({0, 0, 1});
  CHECK((holds(parts.inside, 1) && holds(parts.outside, 7) && holds(split(a, middle, options).inside, 4)));
  CHECK(near(area(section(a, middle, SectionOptions{.accuracy = 1e-6, .progress = go_on})), 4));
  const Clearance gap = clearance(a, translated(a, {5, 0, 0}));
  CHECK((near(gap.distance, 3) && near(gap.on_second.x() - gap.on_first.x(), 3) && interfere(a, b)));
  CHECK(separate(a).size() == 1);

  const Face top = the_face(a, topmost(Axis::z));
  const Face bottom = the_face(a, bottommost(Axis::z));
  const Profile spot = Profile(circle({1, 1}, 0.5)).on(workplane(a, top));
  const Profile below = spot.on(xy_plane().at({0, 0, -4}));
  CHECK((holds(pad(a, spot, 4), 8 + pi) && holds(pad(a, below, through_all), 8 + pi)));
  CHECK((holds(pad(a, below, bottom), 8 + pi) && holds(pocket(a, spot, 1), 8 - pi / 4)));
  CHECK((holds(pocket(a, spot, ThroughAll()), 8 - pi / 2) && holds(pocket(a, spot, bottom), 8 - pi / 2)));
  const Hole hole{.diameter = 0.5,
                  .depth = 1.5,
                  .counterbore = Counterbore{.diameter = 1, .depth = 0.25},
                  .countersink = Countersink{.diameter = 1, .angle = degrees(90)},
                  .tag = "screw"};
  CHECK(holds(drill(a, spot.frame(), {{1, 1}}, hole), 8 - pi / 16 - 7 * pi / 192 - pi / 16));
}

TEST_CASE("1.0: blends, shells and edits") {
  Solid cube = box({4, 4, 4});
  const Face top = the_face(cube, topmost(Axis::z));
  const Face side = the_face(cube, topmost(Axis::x));
  const Edge ridge = the_edge(cube, belonging_to(top) & belonging_to(side));
  const BlendOptions options{.progress = go_on};
  const Solid rounded = fillet(cube, {ridge}, 1, options);
  CHECK((holds(rounded, 60 + pi) && holds(fillet(cube, {FilletSet{.edges = {ridge}, .radius = 1}}, options), 60 + pi)));
  CHECK(holds(chamfer(cube, edges(cube), 1, options), 64 - 24 + 16.0 / 3));
  CHECK(holds(chamfer(cube, {ridge}, TwoDistances{.face = top, .distance = 1, .other_distance = 2}, options), 60));
  CHECK(holds(chamfer(cube, {ridge}, DistanceAndAngle{.face = top, .distance = 1, .angle = degrees(45)}, options), 62));
  CHECK(holds(shell(cube, {top}, 1, ShellOptions{.side = WallSide::inside, .progress = go_on}), 52));
  CHECK(holds(shell(cube, {}, 1, {.side = WallSide::outside}), 152));
  CHECK(holds(offset(cube, -1, SolidOffsetOptions{.progress = go_on}), 8));
  CHECK((holds(move_faces(cube, {top}, {0, 0, 1}), 80) && holds(offset_faces(cube, {top}, -1), 48)));
  CHECK(holds(draft_faces(cube, {side}, xy_plane(), radians(std::atan(0.25))), 56));
  CHECK(holds(remove_faces(rounded, faces(rounded, named(Role::blend))), 64));
  drag(cube, top, {0, 0, 1}, DragOptions{.warped = WarpedFaces::refuse});
  drag(cube, ridge, {0, 0, 1});
  CHECK(holds(cube, 88));
  CHECK(drag(cube, cube.start(ridge), {0, 0, 1}, {.warped = WarpedFaces::split}).size() == 2);
}

TEST_CASE("1.0: queries and selection") {
  const Solid can = tagged(cylinder(1, 4), "can");
  const Face top = the_face(can, facing({0, 0, 1}));
  const Face wall = the_face(can, of_kind(SurfaceKind::cylinder) & along({0, 0, 1}) & largest());
  const Edge rim = the_edge(can, of_kind(CurveKind::circle) & with_radius(1) & belonging_to(named(Role::end_cap, 0)));
  CHECK((the_vertex(can, furthest({0, 0, 1})) == can.start(rim) && vertices(can, nearest_to({0, 0, 2})).size() == 2));
  CHECK(faces(can, named("can") & (smallest() | !within(Box3(Vec3(-2, -2, -1), Vec3(2, 2, 1))))).size() == 3);
  const Filter own(Filter::Narrow([](const Solid&, std::vector<EntityId>& entities) { entities.pop_back(); }));
  std::vector<EntityId> ids{top, wall};
  own(can, ids);
  CHECK((ids.size() == 1 && edges(can, with_convexity(Convexity::convex) & own).size() == 1 && Axis::y != Axis::x));
  const EdgeJoin join = edge_join(can, rim);
  CHECK(
      (to_string(join.convexity) == "convex" && near(join.dihedral.degrees(), 90) && join.continuity.parametric == 0));
  CHECK(distinct(Convexity::concave, Convexity::smooth, Convexity::mixed));

  const MassProperties mass = mass_properties(can, MassOptions{.density = 2});
  CHECK((near(mass.volume, 4 * pi) && near(mass.area, area(can)) && near(mass.mass, 8 * pi)));
  const Mat3 axes = mass.principal_axes;
  CHECK(
      (near(mass.centroid, Vec3(0, 0, 2)) && near(mass.inertia(2, 2), mass.principal_moments[0]) && axes.isUnitary()));
  const Piece body = pieces(can).at(0);
  CHECK((near(volume(can, body.outer), 4 * pi) && body.cavities.empty() && near(area(can, top), pi)));
  CHECK((near(length(can, rim), 2 * pi) && near(centroid(can, top), Vec3(0, 0, 4))));
  CHECK((near(normal(can, top), Vec3(0, 0, 1)) && near(normal(can, wall, {3, 0, 1}), Vec3(1, 0, 0))));
  CHECK(near(bounds(can).max() + bounds(can, top).max() + bounds(can, rim).max(), Vec3(3, 3, 12)));
  CHECK((locate(can, {0, 0, 1}) == Location::inside && distinct(Location::outside, Location::boundary)));
  const BoundaryPoint hit = *cast_ray(can, {0, 0, 9}, {0, 0, -1});
  CHECK((hit.face == top && near(hit.distance, 5) && near(hit.point + hit.normal, Vec3(0, 0, 5))));
  CHECK(nearest_point(can, {3, 0, 2}).face == wall);

  Solid bent = box({1, 1, 1});
  bent.set_point(bent.at<Vertex>(0), {0.2, 0.2, 0.2});
  require_valid(bent, Validity::topological);
  const Validation validation = validate(bent, ValidationOptions{.level = Validity::geometric, .progress = go_on});
  const Problem& problem = validation.problems.at(0);
  CHECK((problem.code != ErrorCode::unsupported && !problem.message.empty() && !problem.entities.empty()));
  CHECK((problem.point && to_string(problem.level) == "geometric" && !validate(bent, problem.level).valid()));
}

}  // namespace release_1_0
