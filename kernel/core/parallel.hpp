#pragma once

#include <brep/core/progress.hpp>
#include <cstddef>

namespace brep::detail {

/// Refers to a function of an index, without owning it.
class IndexWork {
 public:
  template <class Work>
  IndexWork(const Work& work)
      : work_(&work), call_([](const void* held, std::size_t index) { (*static_cast<const Work*>(held))(index); }) {}

  void operator()(std::size_t index) const { call_(work_, index); }

 private:
  const void* work_;
  void (*call_)(const void*, std::size_t);
};

/// Calls `work(i)` for each i under `count`. The calls must be independent, and each must keep its result in a place of
/// its own. If some throw, this throws what the lowest did, so nothing depends on the number of threads.
///
/// It starts as a plain loop. In a build with oneTBB, one that lasts shares the rest among the threads of the
/// caller's arena.
void parallel_for(std::size_t count, IndexWork work);

/// The same, with reports to `progress` on the caller's thread.
void parallel_for(std::size_t count, const ProgressCallback& progress, std::string_view stage, IndexWork work);

}  // namespace brep::detail
