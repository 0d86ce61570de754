#pragma once

#include <functional>
#include <string_view>

namespace brep {

/// How far a long call has come. Later releases may add members.
struct Progress {
  std::string_view stage;  ///< What is being done, such as "tessellating".
  double fraction = 0;     ///< Of that stage, from 0 to 1.
};

enum class Proceed { yes, cancel };

/// Called now and then by a long call, on the caller's thread. On Proceed::cancel the call throws
/// Error{cancelled} and leaves its inputs as they were. May be empty.
using ProgressCallback = std::function<Proceed(const Progress&)>;

}  // namespace brep
