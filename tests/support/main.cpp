#define CATCH_CONFIG_RUNNER
#include <cstdlib>
#include <locale>

#include "support/catch.hpp"

int main(int argc, char** argv) {
  // A user's program may choose any locale, for C and C++ alike. ./dev locale names one with a decimal comma.
  if (const char* name = std::getenv("BREP_TEST_LOCALE")) {  // NOLINT(concurrency-mt-unsafe): there is one thread yet.
    std::locale::global(std::locale(name));
  }
  return Catch::Session().run(argc, argv);
}
