#pragma once

#include <brep/core/error.hpp>
#include <compare>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <string>

// Open CASCADE has a macro of this name, and programs may use both kernels.
#pragma push_macro("Handle")
#undef Handle

namespace brep {

namespace detail {

using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

struct Access;

}  // namespace detail

/// Names one entity of a solid, and of its copies. It holds an index and a stamp of the history that made the entity,
/// so one that is dead, undone or from another solid gives Error{stale_handle} and never another entity.
/// Solids that were made by the very same steps count as copies. A default handle is false and names nothing. Handles
/// order by index.
template <EntityKind Kind>
class Handle {
 public:
  static constexpr EntityKind kind = Kind;

  constexpr Handle() = default;

  /// Under Solid::index_bound(), and never shared by two living entities of one kind.
  constexpr std::uint32_t index() const { return index_; }

  constexpr explicit operator bool() const { return index_ != detail::no_index; }
  constexpr operator EntityId() const { return {Kind, index_}; }

  friend constexpr auto operator<=>(const Handle&, const Handle&) = default;

 private:
  friend detail::Access;
  constexpr Handle(std::uint32_t index, std::uint32_t stamp) : index_(index), stamp_(stamp) {}

  std::uint32_t index_ = detail::no_index;
  std::uint32_t stamp_ = 0;
};

using Vertex = Handle<EntityKind::vertex>;
using Edge = Handle<EntityKind::edge>;
/// One side of an edge. Edge i has the half-edges 2i, which runs with it, and 2i + 1.
using HalfEdge = Handle<EntityKind::half_edge>;
using Loop = Handle<EntityKind::loop>;
using Face = Handle<EntityKind::face>;
using Shell = Handle<EntityKind::shell>;

/// Handles of different kinds do not compare, although both convert to EntityId.
template <EntityKind A, EntityKind B>
  requires(A != B)
bool operator==(Handle<A>, Handle<B>) = delete;

/// "v3", "e7", "h14", "l1", "f2" or "s0"; "none" for a default handle.
template <EntityKind Kind>
std::string to_string(Handle<Kind> handle) {
  return handle ? to_string(EntityId(handle)) : "none";
}

template <class Traits, EntityKind Kind>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& stream, Handle<Kind> handle) {
  return stream << to_string(handle);
}

/// A place where a loop passes a vertex: just before a half-edge that leaves it, or at the lone vertex that is the
/// whole loop. New edges are attached at corners.
class Corner {
 public:
  constexpr Corner() = default;
  constexpr Corner(HalfEdge outgoing) : half_edge_(outgoing) {}
  constexpr Corner(Loop lone_vertex_loop) : loop_(lone_vertex_loop) {}

  /// One of these two is false.
  constexpr HalfEdge half_edge() const { return half_edge_; }
  constexpr Loop lone_vertex_loop() const { return loop_; }

  friend constexpr bool operator==(const Corner&, const Corner&) = default;

 private:
  HalfEdge half_edge_;
  Loop loop_;
};

}  // namespace brep

template <brep::EntityKind Kind>
struct std::hash<brep::Handle<Kind>> {
  std::size_t operator()(brep::Handle<Kind> handle) const noexcept { return handle.index(); }
};

#pragma pop_macro("Handle")
