#pragma once

#include <fftw3.h>

#include <mutex>
#include <stdexcept>

namespace wavescatter {

// A cosine or sine transform of `count` contiguous lines, in place.
class LineSet {
 public:
  LineSet(int length, int count, fftw_r2r_kind transform, double* lines) {
    const std::scoped_lock lock(planner_mutex());
    plan_ = fftw_plan_many_r2r(1, &length, count, lines, nullptr, 1, length, lines, nullptr, 1, length,
                               &transform, FFTW_ESTIMATE);
    if (plan_ == nullptr) throw std::runtime_error("FFTW could not plan a transform");
  }
  ~LineSet() {
    const std::scoped_lock lock(planner_mutex());
    fftw_destroy_plan(plan_);
  }
  LineSet(const LineSet&) = delete;
  LineSet& operator=(const LineSet&) = delete;

  void run() const { fftw_execute(plan_); }
  // On other lines of the same alignment. Several threads may do so at once.
  void run(double* lines) const { fftw_execute_r2r(plan_, lines, lines); }

  // Only executing a plan is thread-safe in FFTW; making and destroying one are not.
  static std::mutex& planner_mutex() {
    static std::mutex mutex;
    return mutex;
  }

 private:
  fftw_plan plan_;
};

}  // namespace wavescatter
