#include "promises/release_1_0/common.hpp"

namespace release_1_0 {

TEST_CASE("1.0: angles, intervals, frames and errors") {
  constexpr Angle right = degrees(90);
  CHECK((near((2 * right - right / 2 + -right * 0.5).radians(), pi / 2) && radians(pi).degrees() == 180));
  CHECK((Angle() < right && !version().empty()));
  constexpr Interval range{.low = 1, .high = 3};
  CHECK((range.length() == 2 && range.at(0.5) == range.middle() && range.contains(2) && range.clamp(5) == 3));
  CHECK((range == Interval{1, 3} && sign(opposite(Sense::forward)) == sign(Sense::reversed)));
  CHECK(Tolerance{.linear = 1e-7, .angular = radians(1e-9)} == Tolerance());

  const Frame frame = Frame({0, 0, 0}, {0, 0, 1}, {0, 1, 0}).at({1, 2, 3});
  CHECK((near(frame.point(1, 0), frame.origin() + frame.x()) && near(frame.point(Vec2(0, 1)), Vec3(0, 2, 3))));
  CHECK((near(frame.direction(0, 1), frame.y()) && near(frame.local_direction(frame.z()), Vec3(0, 0, 1))));
  const Transform to_world = frame.to_world();
  CHECK(near(frame.local(to_world * Vec3(4, 5, 6)), Vec3(4, 5, 6)));
  CHECK(near(xy_plane().z() + xz_plane().z() + yz_plane().z(), Vec3(1, -1, 1)));

  const EntityId id{.kind = EntityKind::face, .index = 2};
  const Error error(ErrorCode::limit, "too far", Vec3(1, 2, 3), {id});
  const std::runtime_error& base = error;
  CHECK((to_string(error.code()) == "limit" && error.point()->z() == 3 && error.entities()[0] == id));
  CHECK((to_string(id) == "f2" && std::string(base.what()) == "too far"));
  CHECK(distinct(EntityKind::vertex, EntityKind::edge, EntityKind::half_edge, EntityKind::loop, EntityKind::shell));
  using enum ErrorCode;
  CHECK(distinct(invalid_argument, out_of_range, stale_handle, precondition, degenerate, open_contour,
                 self_intersection, does_not_fit, not_manifold, invalid_solid, bad_file, io, limit, cancelled,
                 unsupported));
}

TEST_CASE("1.0: cubics") {
  const CubicBezier2 arch{.points = {Vec2(0, 0), Vec2(1, 2), Vec2(2, 2), Vec2(3, 0)}};
  CHECK((near(arch.point(0.5), Vec2(1.5, 1.5)) && near(de_casteljau(arch, 0.5), Vec2(1.5, 1.5))));
  CHECK((near(arch.derivative(0), Vec2(3, 6)) && near(arch.second_derivative(0), Vec2(0, -12))));
  const CubicHermite2 hermite = to_hermite(arch);
  const CubicPower2 power = to_power(arch);
  CHECK(near(hermite.start + hermite.end + hermite.start_derivative + hermite.end_derivative, Vec2(9, 0)));
  CHECK((near(power.coefficients[2], Vec2(3, 6)) && near(to_bezier(power).point(0.3), power.point(0.3))));
  CHECK(near(to_bezier(hermite).points[1], arch.points[1]));
  for (const Mat4& basis : {bezier_basis(), hermite_basis(), bspline_basis(), catmull_rom_basis()}) {
    CHECK(near(from_basis<2>(basis, to_basis(basis, arch)).points[2], arch.points[2]));
  }
  CHECK(blending_functions(bezier_basis(), 0.5)[1] == 0.375);
  const CubicBezier3 rising = to_bezier(CubicHermite3{{0, 0, 0}, {0, 0, 3}, {0, 0, 3}, {0, 0, 3}});
  CHECK((near(CubicPower3(to_power(rising)).point(0.5), Vec3(0, 0, 1.5)) && near(length(rising, {0, 0.5}), 1.5)));

  CubicHalves<2> halves = split(arch, 0.5);
  CHECK((near(curvature(arch, 0.5), -4.0 / 3) && inflections(arch).empty() && convex_hull(arch).size() == 4));
  const Box2 hull = bounds(arch);
  CHECK((flatten(arch, 0.01).size() > 4 && near(hull.max(), Vec2(3, 1.5))));
  CHECK((near(parameter_at_length(arch, length(arch) / 2), 0.5) && near(nearest_parameter(arch, {1.5, 2}), 0.5)));
  const CubicContact contact = intersections(arch, halves.before, Tolerance()).at(0);
  CHECK((contact.kind == CubicContact::Kind::overlap && contact.on_first.low == 0 && contact.on_second.high > 0.99));
  CHECK(distinct(CubicContact::Kind::crossing, CubicContact::Kind::tangent));

  const Continuity joint = continuity(halves.before, halves.after, Tolerance());
  CHECK((joint.geometric == GeometricContinuity::g2 && joint.parametric == 3 && to_string(joint) == "G2 C3"));
  CHECK(distinct(GeometricContinuity::none, GeometricContinuity::g0, GeometricContinuity::g1));
  for (const auto goal : {ContinuityGoal::c0, ContinuityGoal::g1, ContinuityGoal::c1, ContinuityGoal::c2}) {
    CHECK(make_continuous(halves.before, halves.after, goal, Tolerance()) == 0);
  }
}

TEST_CASE("1.0: splines") {
  const SplineBasis basis(2, {0, 0, 0, 1, 1, 1});
  CHECK((basis == SplineBasis::bezier(2) && basis.degree() <= SplineBasis::max_degree && basis.size() == 3));
  CHECK((basis.knots().size() == 6 && basis.breaks().size() == 2 && basis.range().high == 1));
  const NurbsCurve2 quarter(basis, {{1, 0}, {1, 1}, {0, 1}}, {1, std::sqrt(0.5), 1});
  CHECK((quarter.basis() == basis && quarter.points().size() == quarter.weights().size()));
  const CurveJet<2> jet = quarter.jet(quarter.range().middle());
  CHECK((near(jet.point.norm(), 1) && near(jet.point.dot(jet.first), 0) && jet.point.dot(jet.second) < 0));
  const std::vector<NurbsCurve2> pieces = bezier_pieces(with_knot(trimmed(quarter, {0.2, 0.8}), 0.5));
  CHECK((near(pieces.at(1).point(0.7).norm(), 1) && continuity(pieces[0], pieces[1]).parametric >= 2));

  const std::vector<Vec2> points{{0, 0}, {1, 0}, {2, 0}, {3, 0}};
  const InterpolationOptions<2> options{.closure = Closure::open,
                                        .spacing = Spacing::chord,
                                        .start_derivative = Vec2(1, 0),
                                        .end_derivative = Vec2(1, 0)};
  CHECK(near(interpolating_spline(points, options).point(1.5), Vec2(1.5, 0)));
  CHECK(cubic_pieces(catmull_rom_spline(points, Closure::open, Spacing::centripetal)).size() == 3);
  CHECK((uniform_bspline(points, Closure::closed).range().length() == 4 && Spacing::uniform != Spacing::chord));
  const SplineFit<2> fit = fit_spline(points, 0.01);
  CHECK((fit.deviation <= 0.01 && near(fit.curve.points().back(), points.back())));
}

TEST_CASE("1.0: curves and surfaces") {
  const Curve ring = Circle{.frame = Frame(), .radius = 2};
  const Curve oval = Ellipse{.centre = {0, 0, 0}, .a = {2, 0, 0}, .b = {0, 1, 0}};
  const Curve rod = Line{.origin = {1, 0, 0}, .direction = {0, 0, 1}};
  const NurbsCurve3 spline = to_nurbs(rod, {0, 1});
  CHECK((ring && !Curve() && ring != oval && ring.get_if<Circle>()->radius == 2 && to_string(rod.kind()) == "line"));
  CHECK(distinct(CurveKind::line, CurveKind::circle, CurveKind::ellipse, CurveKind::cubic, CurveKind::nurbs));
  CHECK((near(ring.point(0), ring.jet(0).point) && near(ring.tangent(0), Vec3(0, 1, 0))));
  CHECK((near(length(ring, ring.range()), 2 * ring.period()) && near(bounds(oval, {0, pi}).max(), Vec3(2, 1, 0))));
  CHECK(near(nearest_parameter(transformed(ring, Transform::Identity()), {0, pi}, {0, 5, 0}), pi / 2));

  const NurbsSurface sheet(SplineBasis::bezier(1), SplineBasis::bezier(1), {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}},
                           {1, 1, 1, 1});
  CHECK((sheet.u_basis() == sheet.v_basis() && sheet.points().size() == 4 && sheet.weights().size() <= 4));
  CHECK(near(sheet.along_u(0.25).point(0.5), sheet.along_v(0.5).point(0.25)));
  const SurfaceJet jet = sheet.jet({0.5, 0.5});
  CHECK(near(jet.point + jet.du + jet.dv + jet.duu + jet.duv + jet.dvv, 3 * sheet.point({0.5, 0.5})));
  using enum SurfaceKind;
  const std::vector<std::pair<Surface, SurfaceKind>> surfaces{
      {Plane{.frame = Frame()}, plane},
      {Cylinder{.frame = Frame(), .radius = 1}, cylinder},
      {Cone{.frame = Frame(), .radius = 1, .slope = 1}, cone},
      {Sphere{.frame = Frame(), .radius = 1}, sphere},
      {Torus{.frame = Frame(), .radius = 3, .tube_radius = 1}, torus},
      {Extrusion{.curve = oval, .direction = {0, 0, 1}}, extrusion},
      {Revolution{.frame = Frame(), .meridian = spline, .range = {0, 1}}, revolution},
      {sheet, nurbs}};
  const Vec2 uv(0.5, 0.5);
  for (const auto& [surface, kind] : surfaces) {
    CHECK((surface && surface != Surface() && surface.kind() == kind && !to_string(kind).empty()));
    CHECK((surface.range().contains(uv) && near(surface.normal(uv).dot(surface.jet(uv).du), 0)));
    CHECK(near(nearest_parameters(surface, surface.point(uv)), uv));
    CHECK(near(to_nurbs(surface, {uv, Vec2(1, 1)}).point(uv), surface.point(uv)));
  }
  CHECK(transformed(surfaces[3].first, Transform(Eigen::Scaling(2.0)), Box2()).get_if<Sphere>()->radius == 2);
}

TEST_CASE("1.0: patches and quadrics") {
  PatchGeometry grid;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) grid[i][j] = {static_cast<double>(i), static_cast<double>(j), 0};
  }
  const BezierPatch patch{.points = grid};
  CHECK((near(patch.point({1, 1}), patch.jet({1, 1}).point) && near(patch.normal({0, 0}), Vec3(0, 0, 1))));
  CHECK(near(to_bezier(HermitePatch{.geometry = to_hermite(patch).geometry}).points[1][2], grid[1][2]));
  CHECK(near(to_nurbs(trimmed(patch, {Vec2(0, 0), Vec2(0.5, 1)})).point({1, 1}), Vec3(1.5, 3, 0)));
  CHECK((near(boundary(patch, PatchSide::v_low).points[3], grid[3][0]) && PatchSide::v_high != PatchSide::v_low));
  std::array<BezierPatch, 4> quarters = subdivide(patch, {0.5, 0.5});
  make_continuous(quarters[0], PatchSide::u_high, quarters[1], PatchSide::u_low, ContinuityGoal::c1, Tolerance());
  CHECK(continuity(quarters[0], PatchSide::u_high, quarters[1], PatchSide::u_low, Tolerance()).parametric >= 1);

  const PatchSet set{.patches = {quarters.begin(), quarters.end()}, .tolerance = {}};
  const PatchCensus counts = census(set);
  const PatchEdge free = counts.free_edges.at(0);
  CHECK((counts.vertices == 9 && counts.edges == 12 && counts.shells == 1 && counts.collapsed_edges.empty()));
  CHECK((free.patch == 0 && free.side == PatchSide::v_low && shells(set).size() == 1));
  CHECK((near(area(set), 9) && near(bounds(set).max(), Vec3(3, 3, 0))));
  const PatchMesh mesh = tessellate(set, 0.1);
  const PatchMesh::Triangle last = mesh.triangles.back();
  CHECK((last.patch == 3 && mesh.points.at(last.corners[0]).z() == 0 && mesh.normals.at(last.normals[0]).z() > 0));
  CHECK(test::refuses([&] { sew(set, SewOptions{.openings = Openings::refuse}); }, ErrorCode::not_manifold));
  CHECK(Openings::cap != Openings::refuse);

  const Quadric ball(std::array<double, 10>{1, 1, 1, 0, 0, 0, 0, 0, 0, -4});
  CHECK((Quadric(ball.matrix()).coefficients()[9] == -4 && ball.value({2, 0, 0}) == 0));
  CHECK((near(ball.normal({2, 0, 0}), Vec3(1, 0, 0)) && intersect_ray(ball, {0, 0, 0}, {1, 0, 0}).at(0) == 2));
  CHECK(to_string(classify(transformed(ball, Transform::Identity()))) == "ellipsoid");
  using enum QuadricKind;
  CHECK(distinct(ellipsoid, hyperboloid_of_one_sheet, hyperboloid_of_two_sheets, cone, elliptic_paraboloid,
                 hyperbolic_paraboloid, elliptic_cylinder, hyperbolic_cylinder, parabolic_cylinder, crossing_planes,
                 parallel_planes, plane, line, point, empty));
}

}  // namespace release_1_0
