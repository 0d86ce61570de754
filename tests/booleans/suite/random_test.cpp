#include "booleans/random/generate.hpp"
#include "booleans/random/judge.hpp"
#include "support/catch.hpp"

using namespace brep::test;

TEST_CASE("generated Booleans of every family are valid, hold the right points and add up") {
  for (unsigned number = 0; number < 96; ++number) {
    const Judgement judgement = judge_booleans(random_boolean(number));
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome == Outcome::right);
  }
}
