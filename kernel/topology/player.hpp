#pragma once

#include <brep/topology/script.hpp>
#include <unordered_map>

namespace brep::detail {

/// Applies a script's steps to a solid of its own, and knows which id is which entity.
class Player {
 public:
  explicit Player(EulerObserver observer = {}) { solid_.set_observer(std::move(observer)); }

  /// Throws what the operator throws, or Error{invalid_argument} for a bad id; then nothing has changed.
  void apply(const EulerStep& step);

  /// The solid so far. Its edges run as the operators made them, which may be against the script's.
  const Solid& solid() const { return solid_; }

  /// Each throws Error{invalid_argument} if there is no such entity now.
  Vertex vertex(ScriptId id) const;
  HalfEdge half_edge(ScriptHalfEdge id) const;
  Face face(ScriptId id) const;
  Corner corner(const ScriptCorner& id) const;

  ScriptId id(Vertex vertex) const { return vertices_.ids[vertex.index()]; }
  ScriptId id(Face face) const { return faces_.ids[face.index()]; }
  ScriptHalfEdge id(HalfEdge half) const;
  ScriptCorner id(Corner corner) const;

  /// Renumbers the solid in the order of the ids, and turns its edges to run as the script has them.
  void renumber();

  void attach(const EulerScript::VertexDetails& details);
  void attach(const EulerScript::EdgeDetails& details);
  void attach(const EulerScript::FaceDetails& details);
  void attach(const Tolerance& tolerance) { solid_.set_tolerance(tolerance); }

  Solid take() &&;

 private:
  /// Edges are held by their forward halves.
  template <class H>
  struct Directory {
    std::unordered_map<ScriptId, H> handles;
    std::vector<ScriptId> ids;
  };

  template <class H>
  H look_up(const Directory<H>& directory, char letter, ScriptId id) const;
  template <class H>
  void require_new(const Directory<H>& directory, char letter, ScriptId id) const;
  template <class H>
  void enter(Directory<H>& directory, ScriptId id, H handle);
  void enter(ScriptHalfEdge id, HalfEdge made);
  std::vector<Loop> rings_of(const EulerStep& step) const;

  Solid solid_;
  Directory<Vertex> vertices_;
  Directory<HalfEdge> edges_;
  Directory<Face> faces_;
};

}  // namespace brep::detail
