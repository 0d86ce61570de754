// bench_SIDE FOLDER [Google Benchmark's options]
#include "bench/sides/side.hpp"

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <chrono>
#include <cmath>
#include <iostream>

#include "support/threads.hpp"

namespace brep::bench {

double heap_bytes() {
  const auto heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

void enrol(const std::string& side, const std::string& row, Workload workload, const std::string& item, Effort effort) {
  const auto measure = [workload = std::move(workload), effort](benchmark::State& state) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(effort.seconds);
    double best = INFINITY;
    for (int run = 0; run < effort.runs && std::chrono::steady_clock::now() < deadline; ++run) {
      Meter meter;
      state.counters["answer"] = workload(meter);
      best = std::min(best, meter.value());
    }
    state.counters["best"] = best;
  };
  const auto run = [measure](benchmark::State& state) {
    while (state.KeepRunning()) {
      try {
        measure(state);
      } catch (const std::exception& error) {
        state.SkipWithError(error.what());
      } catch (...) {
        state.SkipWithError("it threw");  // Open CASCADE 7 has exceptions of its own.
      }
    }
  };
  benchmark::RegisterBenchmark((row + "/" + item + "/" + side).c_str(), run)->Iterations(1);
}

}  // namespace brep::bench

int main(int count, char** words) try {
  benchmark::Initialize(&count, words);
  if (count != 2) {
    std::cerr << "usage: " << words[0] << " FOLDER [--benchmark_filter=REGEX] [--benchmark_out=FILE]\n";
    return 2;
  }
  brep::bench::enrol_workloads(words[1]);
  brep::test::on_threads(1, [] { benchmark::RunSpecifiedBenchmarks(); });
} catch (const std::exception& error) {
  std::cerr << words[0] << ": " << error.what() << '\n';
  return 1;
}
