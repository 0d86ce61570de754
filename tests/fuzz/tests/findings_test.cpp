// Inputs of the kinds that once crashed or hung a reader.
#include "fuzz/targets/targets.hpp"
#include "support/catch.hpp"

namespace brep::test {
namespace {

auto running(std::string_view name, const std::string& input) {
  return [=] { std::ranges::find(fuzz::targets(), name, &fuzz::Target::name)->run(input); };
}

}  // namespace

TEST_CASE("A DXF starts with a section under the group code 0") {
  CHECK(refuses(running("dxf", "1\nSECTION\n0\nLINE\n"), ErrorCode::bad_file, "does not start"));
}

}  // namespace brep::test
