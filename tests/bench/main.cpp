// brep_bench OUT.json [--benchmark_filter=REGEX]: runs each row for us and for its peers, and prints a table.
// The status is 1 if the answers of some row disagree.
#include <benchmark/benchmark.h>
#include <malloc.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>

#include "bench/row.hpp"

namespace brep::bench {

double heap_bytes() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

Agreement within(double relative_tolerance) {
  return [=](double ours, double peer) { return std::abs(ours - peer) <= relative_tolerance * std::abs(peer); };
}

namespace {

std::vector<Row> all_rows() {
  std::vector<Row> rows;
  for (const auto group : {euler_rows, rosette_rows, boolean_rows, corpus_rows})
    std::ranges::move(group(), std::back_inserter(rows));
  return rows;
}

struct Outcome {
  double best = INFINITY;
  double answer = 0;
};

// By the row's name, and the peer's or "brep".
using Outcomes = std::map<std::pair<std::string, std::string>, Outcome>;

void enrol(const Row& row, const std::string& side, const Workload& workload, Outcomes& outcomes) {
  const auto run = [&row, side, &workload, &outcomes](benchmark::State& state) {
    Outcome& outcome = outcomes[{row.name, side}];
    while (state.KeepRunning()) {
      Meter meter;
      outcome.answer = workload(meter);
      outcome.best = std::min(outcome.best, meter.value());
      state.SetIterationTime(meter.value());
    }
  };
  benchmark::RegisterBenchmark((row.name + "/" + side).c_str(), run)->UseManualTime()->Iterations(row.repetitions);
}

// Google Benchmark reports means. The table has the best runs, so this only shows how far it has come.
class ProgressReporter : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context&) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    std::cerr << "ran " << runs[0].run_name.function_name << '\n';
  }
};

int report(const std::vector<Row>& rows, const Outcomes& outcomes, const char* json_path) {
  nlohmann::ordered_json table = nlohmann::ordered_json::array();
  int status = 0;
  std::printf("\n%-18s %10s %10s %8s %7s  %s\n", "row", "ours", "peer", "ratio", "target", "peer");
  for (const Row& row : rows) {
    const auto ours = outcomes.find({row.name, "brep"});
    auto best = outcomes.end();
    for (const Peer& peer : row.peers) {
      const auto theirs = outcomes.find({row.name, peer.name});
      if (ours == outcomes.end() || theirs == outcomes.end()) continue;
      if (!row.agree(ours->second.answer, theirs->second.answer)) {
        std::printf("%s: we got %.12g but %s got %.12g\n", row.name.c_str(), ours->second.answer, peer.name.c_str(),
                    theirs->second.answer);
        status = 1;
      } else if (best == outcomes.end() || theirs->second.best < best->second.best) {
        best = theirs;
      }
    }
    if (best == outcomes.end()) continue;
    const double ratio = best->second.best / ours->second.best;
    const std::string& peer_name = best->first.second;
    std::printf("%-18s %10.3g %10.3g %8.2f %7g  %s%s\n", row.name.c_str(), ours->second.best, best->second.best, ratio,
                row.target, peer_name.c_str(), ratio < row.target ? "  (below target)" : "");
    table.push_back(
        {{"name", row.name}, {"ours", ours->second.best}, {"peer", best->second.best}, {"peer_name", peer_name}});
  }
  if (std::ofstream(json_path) << table.dump(1) << '\n') return status;
  std::cerr << "brep_bench: cannot write " << json_path << '\n';
  return 1;
}

}  // namespace
}  // namespace brep::bench

int main(int count, char** words) try {
  using namespace brep::bench;
  benchmark::Initialize(&count, words);
  if (count != 2) {
    std::cerr << "usage: brep_bench OUT.json [--benchmark_filter=REGEX]\n";
    return 2;
  }
  const std::vector<Row> rows = all_rows();
  Outcomes outcomes;
  for (const Row& row : rows) {
    enrol(row, "brep", row.ours, outcomes);
    for (const Peer& peer : row.peers) enrol(row, peer.name, peer.workload, outcomes);
  }
  ProgressReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  return report(rows, outcomes, words[1]);
} catch (const std::exception& error) {
  std::cerr << "brep_bench: " << error.what() << '\n';
  return 1;
}
