#pragma once

#include <cstddef>

// Counts the heap of a program with one thread, by standing in front of glibc's allocator.
namespace brep::bench {

/// Starts a new measure of the peak.
void forget_heap_peak();

/// The most bytes that have been in use since then, over those that were in use then.
std::ptrdiff_t heap_peak();

}  // namespace brep::bench
