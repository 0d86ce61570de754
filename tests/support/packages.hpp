#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The containers of 3MF, glb and packed STEP, around content that a test writes itself.
namespace brep::test {

using ZipParts = std::vector<std::pair<std::string, std::string>>;

std::string zip_of(const ZipParts& parts);
std::string gzipped(std::string_view text);

/// The model comes last in the archive, after any further parts.
std::string three_mf_of(std::string_view model, ZipParts parts = {});
std::string glb_of(std::string_view json, std::string_view buffer);

/// Each holds the tetrahedron at the origin whose legs are one unit long.
std::string tetrahedron_object(int id, std::string_view type = "model");
std::string tetrahedron_buffer();

/// The document for that buffer, with the tetrahedron as mesh 0. `members` are its nodes and scenes.
std::string tetrahedron_gltf(std::string_view members);

}  // namespace brep::test
