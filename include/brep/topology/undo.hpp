#pragma once

#include <brep/topology/solid.hpp>

// While a solid has a mark or an open transaction it keeps a journal of all changes: links, geometry, tolerances,
// names and attributes. Going back costs what the changes cost. Otherwise nothing is kept.
namespace brep {

/// A state of one solid, to which it can return.
class Mark {
 public:
  Mark() = default;
  friend bool operator==(const Mark&, const Mark&) = default;

 private:
  friend detail::Journal;
  std::uint64_t serial_ = 0;
  std::uint64_t history_ = 0;
};

/// Marks the present state. Marks that were undone can no longer be redone.
Mark mark(Solid& solid);

/// Goes back to a mark, with the handles that the solid had then. Later marks can be redone until the next change.
/// Throws Error{stale_handle} if the solid has no such mark, and Error{precondition} if it lies ahead, or before a
/// transaction that is still open.
void undo_to(Solid& solid, Mark mark);

/// Goes forward to a mark that was undone. Throws Error{stale_handle} if the solid has no such mark or has changed
/// since the undo, and Error{precondition} if it lies behind.
void redo_to(Solid& solid, Mark mark);

/// Drops all marks, and frees the journal unless a transaction is open.
void forget_marks(Solid& solid);

/// Takes back all changes to the solid when it goes out of scope, unless it was committed. Transactions nest, and an
/// outer one takes back what inner ones committed. The solid must outlive it.
class [[nodiscard]] Transaction {
 public:
  explicit Transaction(Solid& solid);
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;
  ~Transaction() { roll_back(); }

  /// Each ends the transaction, and any that are open inside it. After that, both do nothing.
  void commit() noexcept;
  void roll_back() noexcept;

 private:
  Solid* solid_;
  Mark start_;
};

}  // namespace brep
