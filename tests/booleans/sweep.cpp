// brep_boolean_sweep FIRST COUNT [STRIDE]: judges generated cases, and prints each failure, shrunk, as a line of a case
// file. It fails if any result is wrong, or if one case in a hundred is refused.
#include <iostream>

#include "booleans/random/generate.hpp"
#include "booleans/random/judge.hpp"

int main(int count, char** words) try {
  using namespace brep::test;
  if (count < 3) {
    std::cerr << "usage: brep_boolean_sweep FIRST COUNT [STRIDE]\n";
    return 2;
  }
  const auto argument = [&](int i) { return i < count ? static_cast<unsigned>(std::stoul(words[i])) : 1; };
  std::array<unsigned, 3> tally = {0, 0, 0};
  for (unsigned i = 0; i < argument(2); ++i) {
    const unsigned number = argument(1) + i * argument(3);
    Judgement judgement = judge_booleans(random_boolean(number));
    ++tally[static_cast<std::size_t>(judgement.outcome)];
    if (judgement.outcome == Outcome::right) continue;
    judgement = shrink(std::move(judgement));
    const std::string name =
        std::string(boolean_families[number % boolean_families.size()]) + "-" + std::to_string(number);
    const char* outcome = judgement.outcome == Outcome::wrong ? "wrong" : "refused";
    std::cout << nlohmann::ordered_json{{"name", name}, {outcome, judgement.reason}, {"model", judgement.model}} << '\n'
              << std::flush;
  }
  std::cerr << tally[0] << " right, " << tally[1] << " refused, " << tally[2] << " wrong\n";
  return tally[2] == 0 && 100 * tally[1] < argument(2) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "brep_boolean_sweep: " << error.what() << '\n';
  return 1;
}
