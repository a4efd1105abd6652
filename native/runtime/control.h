#pragma once

#include <algorithm>
#include <atomic>
#include <stdexcept>

namespace wavescatter {

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

struct SingularSystem : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// What a running kernel shares with whoever started it.
class Control {
 public:
  explicit Control(int threads) : threads_(threads) {}

  // Parallel regions name this count in a num_threads clause: the default team size is one.
  int threads() const { return threads_; }

  void cancel() { cancelled_ = true; }
  // For use inside parallel regions, which an exception must not leave.
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
  void throw_if_cancelled() const {
    if (cancelled()) throw Cancelled();
  }

  void set_progress(double fraction) { progress_ = std::max(progress(), fraction); }
  double progress() const { return progress_; }

 private:
  int threads_;
  std::atomic<bool> cancelled_{false};
  std::atomic<double> progress_{0};
};

inline void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace wavescatter
