#pragma once

#include <chrono>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

// A row of the benchmark is one workload, written for us and for each peer. To add one, put it in a function like
// those at the end of this file, and list that in main.cpp.
namespace brep::bench {

/// The heap bytes in use.
double heap_bytes();

/// Takes the measure of one part of a workload. What comes before and after it is free.
class Meter {
 public:
  template <class Work>
  void seconds(const Work& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    value_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// The heap that `work` leaves in use.
  template <class Work>
  void bytes(const Work& work) {
    const double before = heap_bytes();
    work();
    value_ = heap_bytes() - before;
  }

  /// The geometric mean of other measures.
  void geometric_mean(const std::vector<Meter>& meters) {
    double logarithms = 0;
    for (const Meter& meter : meters) logarithms += std::log(meter.value_);
    value_ = std::exp(logarithms / static_cast<double>(meters.size()));
  }

  double value() const { return value_; }

 private:
  double value_ = 0;
};

/// Runs once from scratch, so that no cache is warm, and gives a number that sums up what it computed.
using Workload = std::function<double(Meter&)>;

struct Peer {
  std::string name;
  Workload workload;
};

/// Whether our answer and a peer's show that both did the same work.
using Agreement = std::function<bool(double ours, double peer)>;

Agreement within(double relative_tolerance);

struct Row {
  std::string name;
  double target = 1;  ///< The least ratio of the peer's measure to ours that we aim for.
  Workload ours;
  std::vector<Peer> peers;  ///< The best of them counts.
  Agreement agree = within(1e-6);
  int repetitions = 5;  ///< The best of them counts.
};

std::vector<Row> euler_rows();
std::vector<Row> rosette_rows();
std::vector<Row> boolean_rows();
std::vector<Row> corpus_rows();

}  // namespace brep::bench
