// Rows whose work is a modelling case, which both sides build from the same tree of operations.
#include <brep/query/mass.hpp>
#include <memory>

#include "bench/peer_model.hpp"
#include "cases/case_model.hpp"

// After our headers, which its macros would break.
#include "bench/open_cascade.hpp"

namespace brep::bench {
namespace {

using Json = nlohmann::json;

// Each gives the volume.
double our_building(const Json& model, Meter& meter) {
  Solid solid;
  meter.seconds([&] { solid = test::build_model(model); });
  return volume(solid);
}

double peer_building(const Json& model, Meter& meter) {
  TopoDS_Shape shape;
  meter.seconds([&] { shape = build_peer_model(model); });
  return peer_volume(shape);
}

Row model_row(std::string name, double target, const Json& model, int repetitions) {
  return {std::move(name),
          target,
          [=](Meter& meter) { return our_building(model, meter); },
          open_cascade([=](Meter& meter) { return peer_building(model, meter); }),
          within(1e-6),
          repetitions};
}

// A plate of 200 x 200 x 5 with 20 x 20 holes, drilled by so many subtractions of equally many cylinders.
Json drilled_plate(int subtractions) {
  constexpr int side = 20;
  const Json drill{{"op", "cylinder"}, {"radius", 3}, {"height", 7}};
  Json plate{{"op", "box"}, {"size", {200, 200, 5}}};
  for (int hole = 0; hole < side * side; ++hole) {
    if (hole % (side * side / subtractions) == 0) {
      Json operands = Json::array();
      operands.push_back(std::move(plate));
      plate = {{"op", "subtract"}};
      plate["of"] = std::move(operands);
    }
    plate["of"].push_back(
        {{"op", "move"}, {"of", drill}, {"by", {5 + 10 * (hole / side), 5 + 10 * (hole % side), -1}}});
  }
  return plate;
}

bool both_get_right(const Json& entry) {
  const Json& expect = entry.at("expect");
  if (expect.contains("refuse")) return false;
  const double expected = expect.value("volume", 0.0);
  const double allowed = std::max(1e-4, expect.value("rel_tol", 0.0)) * expected;
  Meter unused;
  try {
    return std::abs(our_building(entry.at("model"), unused) - expected) <= allowed &&
           std::abs(peer_building(entry.at("model"), unused) - expected) <= allowed;
  } catch (const Standard_Failure&) {
    return false;
  } catch (const std::exception&) {
    return false;
  }
}

// The geometric mean over the cases that both sides get right, which are found when the row first runs.
Row cases_row(std::string name, const std::filesystem::path& path, int repetitions) {
  const auto cases = std::make_shared<std::vector<Json>>();
  const auto over_cases = [=](auto building) {
    return [=](Meter& meter) {
      if (cases->empty()) std::ranges::copy_if(test::read_cases(path), std::back_inserter(*cases), both_get_right);
      std::vector<Meter> each(cases->size());
      double sum = 0;
      for (std::size_t i = 0; i < each.size(); ++i) sum += building((*cases)[i].at("model"), each[i]);
      meter.geometric_mean(each);
      return sum;
    };
  };
  return {std::move(name), 10,         over_cases(our_building), open_cascade(over_cases(peer_building)),
          within(1e-3),    repetitions};
}

}  // namespace

std::vector<Row> boolean_rows() {
  std::vector<Row> rows{model_row("holes-at-once", 20, drilled_plate(1), 3),
                        model_row("holes-one-by-one", 200, drilled_plate(400), 2)};
  // The peer takes minutes over the Booleans, whose mean over hundreds of cases is steady after one run.
  for (const auto& [name, repetitions] : {std::pair<std::string, int>{"parts", 3}, {"booleans", 1}}) {
    const std::filesystem::path path = BREP_SHARED_DIR "/cases/" + name + ".jsonl";
    if (std::filesystem::exists(path)) rows.push_back(cases_row(name, path, repetitions));
  }
  return rows;
}

}  // namespace brep::bench
