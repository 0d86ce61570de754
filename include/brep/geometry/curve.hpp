#pragma once

#include <brep/core/frame.hpp>
#include <brep/core/interval.hpp>
#include <brep/geometry/cubic.hpp>
#include <brep/geometry/nurbs.hpp>
#include <memory>
#include <string_view>

namespace brep {

/// origin + t direction. The direction may have any length but zero.
struct Line {
  Vec3 origin;
  Vec3 direction;
};

/// frame.point(radius cos t, radius sin t).
struct Circle {
  Frame frame;
  double radius = 0;
};

/// centre + a cos t + b sin t. The radii a and b are conjugate and need not be square to each other, so that an
/// affine map keeps the parameter.
struct Ellipse {
  Vec3 centre;
  Vec3 a;
  Vec3 b;
};

/// Later releases may add kinds.
enum class CurveKind : unsigned char { line, circle, ellipse, cubic, nurbs };

std::string_view to_string(CurveKind kind);

namespace detail {

// The shape of each kind, in the order of the kinds.
template <class Kind, class... Shapes>
struct ShapeKinds {
  template <class Shape>
  static constexpr bool is(Kind kind) {
    int place = 0;
    return ((static_cast<Kind>(place++) == kind && std::is_same_v<Shape, Shapes>) || ...);
  }
};

using CurveShapes = ShapeKinds<CurveKind, Line, Circle, Ellipse, CubicBezier3, NurbsCurve3>;

template <class Kind>
struct ShapeHeader {
  Kind kind;
};

template <class Kind, class Shape>
struct ShapeNode : ShapeHeader<Kind> {
  Shape shape;
};

}  // namespace detail

/// An immutable curve in space. Copies share one shape. A default Curve is no curve: it is false, and all that it
/// does otherwise is give nullptr from get_if() or throw Error{invalid_argument}.
class Curve {
 public:
  Curve() = default;

  /// Each throws Error{invalid_argument} for a value that is not finite or a shape without extent.
  Curve(const Line& line);
  Curve(const Circle& circle);
  Curve(const Ellipse& ellipse);
  Curve(const CubicBezier3& cubic);
  Curve(NurbsCurve3 nurbs);

  explicit operator bool() const { return node_ != nullptr; }

  CurveKind kind() const { return node_ ? node_->kind : no_kind(); }

  /// The shape if it is a `Shape`, else nullptr. It lives as long as any copy of this curve.
  template <class Shape>
  const Shape* get_if() const {
    if (!node_ || !detail::CurveShapes::is<Shape>(node_->kind)) return nullptr;
    return &static_cast<const detail::ShapeNode<CurveKind, Shape>&>(*node_).shape;
  }

  Vec3 point(double t) const;
  CurveJet<3> jet(double t) const;

  /// The unit tangent. Where the derivative vanishes, its limit from inside the range.
  Vec3 tangent(double t) const;

  /// All of the real line for a line, and [0, 2 pi] for a circle or an ellipse, which repeat beyond it.
  Interval range() const;

  /// 2 pi for a circle or an ellipse, and 0 for a curve that does not repeat.
  double period() const;

  /// Whether the two share one shape. Equal shapes that were made separately do not.
  friend bool operator==(const Curve&, const Curve&) = default;

 private:
  [[noreturn]] static CurveKind no_kind();
  std::shared_ptr<const detail::ShapeHeader<CurveKind>> node_;
};

/// The image under an invertible affine map, of the simplest kind, with the same parameter:
/// transformed(curve, map).point(t) is map * curve.point(t). No curve gives no curve. Throws as Curve does.
Curve transformed(const Curve& curve, const Transform& map);

// The rest throw Error{invalid_argument} for no curve, and Error{limit} for a range of over 10,000 turns.

/// The arc length over `range`.
double length(const Curve& curve, Interval range);

/// The least box that holds the curve over `range`, whose ends may come in either order.
Box3 bounds(const Curve& curve, Interval range);

/// The parameter in `range` of the point that is nearest to `point`. On a line the range may be infinite.
double nearest_parameter(const Curve& curve, Interval range, const Vec3& point);

/// The same points as the curve has over `range`, exactly and in the same direction, as a clamped NURBS with that
/// range. The parameter is the same too, except between the knots of a circle or an ellipse.
NurbsCurve3 to_nurbs(const Curve& curve, Interval range);

}  // namespace brep
