#pragma once

#include <mutex>

namespace wavescatter {

// FFTW may execute plans from any thread, but makes and destroys them only one at a time.
inline std::mutex& planner_mutex() {
  static std::mutex mutex;
  return mutex;
}

}  // namespace wavescatter
