#pragma once

#ifdef BREP_THREADS
#include <tbb/task_arena.h>
#endif

namespace brep::test {

/// Gives what `work` does with at most `count` threads. A build without oneTBB has only one.
template <class Work>
auto on_threads([[maybe_unused]] int count, const Work& work) {
#ifdef BREP_THREADS
  return tbb::task_arena(count).execute(work);
#else
  return work();
#endif
}

}  // namespace brep::test
