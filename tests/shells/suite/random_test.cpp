#include "shells/random/shell_cases.hpp"
#include "support/catch.hpp"

using namespace brep::test;

TEST_CASE("generated shells of every family hold the points that their distances say they do") {
  for (unsigned number = 0; number < 36; ++number) {
    const Judgement judgement = judge_shell(random_shell(number));
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome == Outcome::right);
  }
}
