#include "runtime/work_clock.h"

#include <atomic>
#include <cstdint>
#include <ctime>
#include <utility>

namespace wavescatter {
namespace {

constexpr double kSecondsPerTick = 1e-9;

std::atomic<bool> counting{false};
std::atomic<int64_t> total_ticks{0};
std::atomic<int64_t> elapsed_ticks{0};

// 0 while the thread has no work.
thread_local int current_width = 0;
thread_local int64_t counted_until = 0;

int64_t thread_ticks() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return int64_t{time.tv_sec} * 1'000'000'000 + time.tv_nsec;
}

int change_width(int width) {
  if (counting.load(std::memory_order_relaxed)) {
    const int64_t before = std::exchange(counted_until, thread_ticks());
    if (current_width > 0) {
      total_ticks += counted_until - before;
      elapsed_ticks += (counted_until - before) / current_width;
    }
  }
  return std::exchange(current_width, width);
}

}  // namespace

WorkTimes work_times() {
  counting = true;
  const auto seconds = [](int64_t ticks) { return kSecondsPerTick * static_cast<double>(ticks); };
  return {seconds(total_ticks), seconds(elapsed_ticks), seconds(thread_ticks())};
}

SharedWork::SharedWork(int width) : outer_width_(change_width(width)) {}

SharedWork::~SharedWork() { change_width(outer_width_); }

}  // namespace wavescatter
