#include "shells/random/shell_cases.hpp"
#include "support/catch.hpp"

using namespace brep::test;

TEST_CASE("generated edits add the volume that their faces sweep, and can be taken back") {
  for (unsigned number = 0; number < 12; ++number) {
    const Judgement judgement = judge_edits(random_shell(number)["of"], number);
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome != Outcome::wrong);
  }
}

TEST_CASE("generated shells of every family hold the points that their distances say they do") {
  int refused = 0;
  for (unsigned number = 0; number < 24; ++number) {
    const Judgement judgement = judge_shell(random_shell(number));
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome != Outcome::wrong);
    if (judgement.outcome == Outcome::refused) ++refused;
  }
  CHECK(refused <= 2);
}

TEST_CASE("shells of parts on a grid hold the points that their walls say they do") {
  int refused = 0;
  for (unsigned number = 0; number < 80; ++number) {
    const Judgement judgement = judge_grid_shell(number);
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome != Outcome::wrong);
    if (judgement.outcome == Outcome::refused) ++refused;
  }
  CHECK(refused <= 8);
}
