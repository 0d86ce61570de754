#pragma once

#include <brep/topology/solid.hpp>
#include <iterator>
// It declares the two traits at the end of this file, and is much quicker to compile than <ranges>.
#include <span>
#include <vector>

// The machinery of adjacency.hpp. A range is a walk over indices, and a projection from those to handles.
namespace brep::detail {

// A walk gives the index after `at`, or no_index if that would be `first` again.

template <EntityKind Kind>
struct OverTable {
  static Index from(const Store& store, Index at) {
    const auto& table = store.table<Kind>();
    while (slot_of<Kind>(at) < table.size && !table.lives(slot_of<Kind>(at))) ++at;
    return slot_of<Kind>(at) < table.size ? at : no_index;
  }
  static Index after(const Store& store, Index at, Index /*first*/) { return from(store, at + 1); }
};

constexpr Index unless_first(Index next, Index first) { return next == first ? no_index : next; }

template <EntityKind Kind>
struct OverSiblings {
  static Index after(const Store& store, Index at, Index first) {
    return unless_first(store.table<Kind>()[at].next, first);
  }
};

struct OverLoop {
  static Index after(const Store& store, Index at, Index first) {
    return is_lone(at) ? no_index : unless_first(store.halves[at].next, first);
  }
};

struct OverVertex {
  static Index after(const Store& store, Index at, Index first) {
    return is_lone(at) ? no_index : unless_first(store.halves[at].prev ^ 1U, first);
  }
};

struct OverEdge {
  static Index after(const Store& /*store*/, Index at, Index first) { return unless_first(at ^ 1U, first); }
};

/// The corners of all loops of a face, with or without those at lone vertices.
template <bool WithLone>
struct OverFace {
  static Index from(const Store& store, Index loop) {
    while (!WithLone && loop != no_index && is_lone(store.loops[loop].first)) loop = loop_after(store, loop);
    return loop == no_index ? no_index : store.first_corner(loop);
  }
  static Index loop_after(const Store& store, Index loop) {
    return unless_first(store.loops[loop].next, store.faces[store.loops[loop].face].first);
  }
  static Index after(const Store& store, Index at, Index /*first*/) {
    const Index loop = store.loop_at(at);
    const Index next = OverLoop::after(store, at, store.loops[loop].first);
    return next != no_index ? next : from(store, loop_after(store, loop));
  }
};

template <class H>
struct Itself {
  static H of(const Store& store, Index at) { return Access::handle<H>(store, at); }
};

/// The entity of one kind that a corner belongs to.
template <class H>
struct AtCorner {
  static H of(const Store& store, Index at) {
    if constexpr (std::is_same_v<H, Corner>) return Access::corner(store, at);
    if constexpr (std::is_same_v<H, Vertex>) return Access::handle<H>(store, store.vertex_at(at));
    if constexpr (std::is_same_v<H, Edge>) return Access::handle<H>(store, at / 2);
    if constexpr (std::is_same_v<H, Loop>) return Access::handle<H>(store, store.loop_at(at));
    if constexpr (std::is_same_v<H, Face>) return Access::handle<H>(store, store.face_at(at));
  }
};

template <class H>
struct AtTwin {
  static H of(const Store& store, Index at) { return AtCorner<H>::of(store, at ^ 1U); }
};

template <class Walk, class Projection>
class Range {
 public:
  class iterator {
   public:
    using value_type = decltype(Projection::of(std::declval<const Store&>(), 0));
    using reference = value_type;
    using pointer = void;
    using difference_type = std::ptrdiff_t;
    using iterator_category = std::forward_iterator_tag;

    iterator() = default;
    iterator(const Store& store, Index first) : store_(&store), at_(first), first_(first) {}

    value_type operator*() const { return Projection::of(*store_, at_); }
    iterator& operator++() {
      at_ = Walk::after(*store_, at_, first_);
      return *this;
    }
    iterator operator++(int) { return std::exchange(*this, ++iterator(*this)); }
    friend bool operator==(const iterator& a, const iterator& b) { return a.at_ == b.at_; }

   private:
    const Store* store_ = nullptr;
    Index at_ = no_index;
    Index first_ = no_index;
  };

  Range() = default;
  Range(const Store& store, Index first) : begin_(store, first) {}

  iterator begin() const { return begin_; }
  iterator end() const { return {}; }

  bool empty() const { return begin() == end(); }
  explicit operator bool() const { return !empty(); }
  typename iterator::value_type front() const {
    if (empty()) fail_empty_range();
    return *begin_;
  }
  operator std::vector<typename iterator::value_type>() const { return {begin(), end()}; }

 private:
  iterator begin_;
};

template <class H>
auto all(const Solid& solid) {
  const Store& store = Access::store(solid);
  return Range<OverTable<H::kind>, Itself<H>>(store, OverTable<H::kind>::from(store, 0));
}

/// Numbers a solid's entities of one kind from 0 in order of index, without the gaps that dead ones leave.
template <class H>
class Ranks {
 public:
  explicit Ranks(const Solid& solid) : ranks_(solid.index_bound<H>(), no_index) {
    for (const H handle : all<H>(solid)) ranks_[handle.index()] = count_++;
  }

  /// no_index for a default handle.
  Index operator[](H handle) const { return handle ? ranks_[handle.index()] : no_index; }
  Index count() const { return count_; }

 private:
  std::vector<Index> ranks_;
  Index count_ = 0;
};

template <class Child, class Parent>
auto children(const Solid& solid, Parent parent) {
  const Store& store = Access::store(solid);
  const Index first = store.table<Parent::kind>()[Access::checked(store, parent)].first;
  return Range<OverSiblings<Child::kind>, Itself<Child>>(store, first);
}

/// The corners of a vertex, an edge, a loop or a face.
template <class Projection, bool WithLone, EntityKind Kind>
auto around(const Solid& solid, Handle<Kind> handle) {
  const Store& store = Access::store(solid);
  const Index index = Access::checked(store, handle);
  const auto kept = [](Index corner) { return WithLone || !is_lone(corner) ? corner : no_index; };
  if constexpr (Kind == EntityKind::vertex) {
    return Range<OverVertex, Projection>(store, kept(store.vertices[index].corner));
  } else if constexpr (Kind == EntityKind::edge) {
    return Range<OverEdge, Projection>(store, 2 * index);
  } else if constexpr (Kind == EntityKind::loop) {
    return Range<OverLoop, Projection>(store, kept(store.first_corner(index)));
  } else {
    static_assert(Kind == EntityKind::face);
    return Range<OverFace<WithLone>, Projection>(store, OverFace<WithLone>::from(store, store.faces[index].first));
  }
}

template <class Projection, class H>
auto over_corners(const Solid& solid, H handle) {
  return around<Projection, true>(solid, handle);
}

template <class Projection, class H>
auto over_half_edges(const Solid& solid, H handle) {
  return around<Projection, false>(solid, handle);
}

}  // namespace brep::detail

template <class Walk, class Projection>
inline constexpr bool std::ranges::enable_borrowed_range<brep::detail::Range<Walk, Projection>> = true;
template <class Walk, class Projection>
inline constexpr bool std::ranges::enable_view<brep::detail::Range<Walk, Projection>> = true;
