#include "booleans/random/generate.hpp"
#include "booleans/random/judge.hpp"
#include "support/catch.hpp"

using namespace brep::test;

TEST_CASE("generated Booleans of every family are valid, hold the right points and add up") {
  for (unsigned number = 0; number < 48; ++number) {
    const Judgement judgement = judge_booleans(random_boolean(number));
    INFO("case " << number << ": " << judgement.reason << "\n" << judgement.model);
    CHECK(judgement.outcome == Outcome::right);
  }
}

TEST_CASE("generated Booleans that show a rare kind of trouble are right") {
  const auto [number, trouble] = GENERATE(table<unsigned, std::string>({
      {38, "a section through the lips of a slit"},
      {138, "a disc on a torus that crosses both cuts"},
      {431, "an apex that only touches a sphere"},
      {513, "a track with a very flat extreme"},
      {866, "a face on both sides of a tangent circle"},
      {1038, "a slit in a planar face's mesh"},
  }));
  const Judgement judgement = judge_booleans(random_boolean(number));
  INFO(trouble << ": " << judgement.reason);
  CHECK(judgement.outcome == Outcome::right);
}
