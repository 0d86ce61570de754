#pragma once

#include "io/step/read/body.hpp"

// Joining the faces of a file that share no edges. All of these take bodies with their geometry attached.
namespace brep::detail {

/// Adds the faces of `other`, moved by `map`, without joining them to any.
void append_moved(StepBody& body, const StepBody& other, const Transform& map);

/// Whether some edge has a face on only one side.
bool has_free_edge(const StepBody& body);

/// Makes one edge of each two free edges that lie within `gap` of each other, after splitting them where their ends
/// differ, and reverses faces to agree with their neighbours. By default the gap is 1e-4 of the body's diagonal.
void sew_free_edges(StepBody& body, std::optional<double> gap);

/// The groups of faces that edges connect.
std::vector<StepBody> connected_shells(const StepBody& body);

}  // namespace brep::detail
