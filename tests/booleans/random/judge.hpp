#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace brep::test {

/// Each is worse than the one before.
enum class Outcome : unsigned char { right, refused, wrong };

struct Judgement {
  Outcome outcome = Outcome::right;
  std::string reason;
  nlohmann::json model;  ///< The step that failed.
};

/// Builds a model step by step. Each Boolean's result must be fully valid, hold the points that its operands say it
/// does, and tessellate soundly. The volumes of the last step's union, difference and intersection must add up.
Judgement judge_booleans(const nlohmann::json& model);

/// The same failure, with as many steps left out as will still show it.
Judgement shrink(Judgement failure);

}  // namespace brep::test
