#pragma once

#include <brep/geometry/curve.hpp>

// Every surface has the normal du x dv. For those around an axis, u is the angle about the frame's z from its x,
// and e(u) below is the unit radius at that angle.
namespace brep {

/// frame.point(u, v). The normal is the frame's z.
struct Plane {
  Frame frame;
};

/// origin + radius e(u) + v z. The normal points away from the axis.
struct Cylinder {
  Frame frame;
  double radius = 0;
};

/// origin + (radius + slope v) e(u) + v z, on the side of the apex where that radius is not negative.
/// The slope is not zero. The normal points away from the axis.
struct Cone {
  Frame frame;
  double radius = 0;
  double slope = 0;
};

/// origin + radius (cos v e(u) + sin v z). The normal points away from the centre.
struct Sphere {
  Frame frame;
  double radius = 0;
};

/// origin + (radius + tube_radius cos v) e(u) + tube_radius sin v z, where that distance from the axis is not
/// negative. So a radius under the tube's gives an apple, and a negative one a lemon. The normal leaves the tube.
struct Torus {
  Frame frame;
  double radius = 0;
  double tube_radius = 0;
};

/// curve.point(u) + v direction.
struct Extrusion {
  Curve curve;
  Vec3 direction;
};

/// meridian.point(v) turned by u about the frame's z, for v in `range`. Over that range the meridian lies in the
/// frame's xz-plane with x >= 0, and meets the axis at its ends or nowhere.
struct Revolution {
  Frame frame;
  Curve meridian;
  Interval range;
};

/// Later releases may add kinds.
enum class SurfaceKind : unsigned char { plane, cylinder, cone, sphere, torus, extrusion, revolution, nurbs };

std::string_view to_string(SurfaceKind kind);

namespace detail {

using SurfaceShapes =
    ShapeKinds<SurfaceKind, Plane, Cylinder, Cone, Sphere, Torus, Extrusion, Revolution, NurbsSurface>;

}  // namespace detail

/// An immutable surface. Copies share one shape. A default Surface is no surface: it is false, and all that it does
/// otherwise is give nullptr from get_if() or throw Error{invalid_argument}.
class Surface {
 public:
  Surface() = default;

  /// Each throws Error{invalid_argument} for a value that is not finite, a shape without extent, or a range off its
  /// curve.
  Surface(const Plane& plane);
  Surface(const Cylinder& cylinder);
  Surface(const Cone& cone);
  Surface(const Sphere& sphere);
  Surface(const Torus& torus);
  Surface(Extrusion extrusion);
  Surface(Revolution revolution);
  Surface(NurbsSurface nurbs);

  explicit operator bool() const { return node_ != nullptr; }

  SurfaceKind kind() const { return node_ ? node_->kind : no_kind(); }

  /// The shape if it is a `Shape`, else nullptr. It lives as long as any copy of this surface.
  template <class Shape>
  const Shape* get_if() const {
    if (!node_ || !detail::SurfaceShapes::is<Shape>(node_->kind)) return nullptr;
    return &static_cast<const detail::ShapeNode<SurfaceKind, Shape>&>(*node_).shape;
  }

  Vec3 point(const Vec2& uv) const;
  SurfaceJet jet(const Vec2& uv) const;

  /// The unit normal. At a pole or a collapsed edge, its limit from inside the range.
  Vec3 normal(const Vec2& uv) const;

  /// The ranges of u and v, which may be infinite. An angle that goes all the way round has [0, 2 pi].
  Box2 range() const;

  /// Whether the two share one shape. Equal shapes that were made separately do not.
  friend bool operator==(const Surface&, const Surface&) = default;

 private:
  [[noreturn]] static SurfaceKind no_kind();
  std::shared_ptr<const detail::ShapeHeader<SurfaceKind>> node_;
};

/// The image under an invertible affine map, of the simplest kind that is exact. The normal stays on the same side
/// of the material, under a mirror too; the parameters may change. `part` is the part of the parameter plane that
/// must survive: it matters only for a stretched cone, which becomes a bounded NURBS. No surface gives no surface.
/// Throws Error{invalid_argument} unless the map is invertible, and for a stretched cone without a part.
Surface transformed(const Surface& surface, const Transform& map, const Box2& part = {});

/// The parameters, within the surface's range, of the point that is nearest to `point`.
Vec2 nearest_parameters(const Surface& surface, const Vec3& point);

/// The same points as the surface has over the finite `part`, exactly and with the same normals. Throws
/// Error{invalid_argument} unless the part has an area.
NurbsSurface to_nurbs(const Surface& surface, const Box2& part);

}  // namespace brep
