#include "blends/random/judge.hpp"
#include "support/catch.hpp"

using namespace brep::test;

TEST_CASE("Blends of parts on a grid hold the points that the oracle says they do") {
  int refused = 0;
  for (unsigned number = 0; number < 60; ++number) {
    const Judgement judgement = judge_grid_blend(number);
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome != Outcome::wrong);
    if (judgement.outcome == Outcome::refused) ++refused;
  }
  CHECK(refused <= 6);
}

TEST_CASE("A blend that rolls around another as large is not drawn out over a whole turn") {
  const Judgement judgement = judge_grid_blend(103291);
  INFO(judgement.reason << "\n" << judgement.model);
  CHECK(judgement.outcome == Outcome::right);
}

TEST_CASE("A bevel in a corner of several does not run on along the ridge in line with its valley") {
  const Judgement judgement = judge_grid_blend(302522);
  INFO(judgement.reason << "\n" << judgement.model);
  CHECK(judgement.outcome != Outcome::wrong);
}
