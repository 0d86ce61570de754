#include <brep/io/files.hpp>
#include <brep/model/primitives.hpp>
#include <nlohmann/json.hpp>

#include "support/catch.hpp"
#include "support/paths.hpp"
#include "support/polyhedra.hpp"
#include "support/shell.hpp"

namespace brep::test {
namespace {

/// A folder with a few files, in which to run the command.
struct Desk {
  Desk() {
    write(pierced_cube(), folder / "ring.euler");
    write(sphere(1), folder / "ball.euler");
    IndexedMesh open = to_indexed_mesh(euler_cube());
    open.faces.pop_back();
    write_mesh(open, folder / "open.obj");
  }

  Outcome brep(const std::string& arguments) const {
    return run_shell("cd " + quoted_path(folder.path()) + " && " + quoted_path(program("brep")) + ' ' + arguments);
  }
  nlohmann::json report(const std::string& arguments) const {
    return nlohmann::json::parse(brep(arguments + " --json").output);
  }

  ScratchFolder folder;
};

bool has_words(const std::string& text, std::string_view words) {
  UNSCOPED_INFO(text);
  return text.find(words) != std::string::npos;
}

}  // namespace

TEST_CASE_METHOD(Desk, "check prints one report, as text or as JSON") {
  const Outcome outcome = brep("check ring.euler");
  CHECK(outcome.status == 0);
  CHECK(outcome.errors.empty());
  CHECK(has_words(outcome.output, "16 - 24 + 10 - 2 = 2 (1 - 1)"));
  const nlohmann::json json = report("check ring.euler");
  CHECK(json["valid"] == true);
  CHECK(json["genus"] == 1);
  CHECK_THAT(json["volume"].get<double>(), WithinRel(0.75, 1e-12));
  CHECK(json["bounds"] == nlohmann::json{{0, 0, 0}, {1, 1, 1}});
}

TEST_CASE_METHOD(Desk, "an open mesh is counted, converted and drawn, with the cause and the status 1") {
  for (const char* call : {"check open.obj", "convert open.obj -o open.ply", "view open.obj -o open.svg"}) {
    const Outcome outcome = brep(call);
    CHECK(outcome.status == 1);
    CHECK(has_words(outcome.errors, "4 boundary edges"));
  }
  const nlohmann::json json = report("check open.ply");
  CHECK(json["free_edges"] == 4);
  CHECK(json["area"] == 5);
  CHECK(json["volume"].is_null());
  CHECK(std::filesystem::exists(folder / "open.svg"));
}

TEST_CASE_METHOD(Desk, "a solid goes to STL and comes back with its faces") {
  CHECK(brep("convert ring.euler -o ring.stl").status == 0);
  CHECK(report("check ring.stl")["faces"] == 32);
  CHECK(brep("convert ring.stl --merge -o back.euler").status == 0);
  CHECK(report("check back.euler")["faces"] == 10);
}

TEST_CASE_METHOD(Desk, "table prints each representation") {
  CHECK(has_words(brep("table ring.euler").output, "left_prev"));
  CHECK(has_words(brep("table ring.euler --form half-edges").output, "h47"));
  CHECK(has_words(brep("table ring.euler --form wireframe").output, "e23"));
  CHECK(has_words(brep("table ring.euler --form euler").output, "kfmrh"));
  CHECK(has_words(brep("table open.obj --form edges").output, "-\n"));
  CHECK(has_words(brep("table open.obj --form polygons").output, "(1, 1, 1)"));
  CHECK(has_words(brep("table ball.euler --form indexed").errors, "chord"));
  CHECK(brep("table ball.euler --form indexed --chord 0.1").status == 0);
}

TEST_CASE_METHOD(Desk, "a wrong call has the status 2, and a bad input 1") {
  for (const char* call : {"", "polish", "check", "check ring.euler --weld x", "convert ring.euler -o a.xyz",
                           "convert ring.euler -o a.stl --chord -1", "table ring.euler --form cube",
                           "view ring.euler -o a.png --from 1,2", "view ring.euler -o a.png --highlight 7"}) {
    CAPTURE(call);
    CHECK(brep(call).status == 2);
  }
  for (const char* call :
       {"check none.stl", "convert ring.euler -o none/a.stl", "view ring.euler -o a.svg --highlight f99"}) {
    CAPTURE(call);
    CHECK(brep(call).status == 1);
  }
  CHECK(brep("view ring.euler -o a.svg --from -1,2,3 --highlight f1,e2 --hidden dashed").status == 0);
  CHECK(brep("--version").output.starts_with("brep "));
  CHECK(has_words(brep("--help").output, "convert"));
}

}  // namespace brep::test
