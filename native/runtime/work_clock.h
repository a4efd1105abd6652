#pragma once

// Measures how well work is spread over threads. It counts processor time, so a small or busy machine can
// tell what a large one would do.

namespace wavescatter {

struct WorkTimes {
  // The processor time of all jobs, in seconds.
  double total;
  // What that would take if each thread had a core.
  double elapsed;
  // The processor time of the thread that asks.
  double own;
};

// Counting begins at the first call, as it costs two system calls for each loop and thread.
WorkTimes work_times();

// While it lives, this thread is one of `width` that share the work at hand.
class SharedWork {
 public:
  explicit SharedWork(int width);
  ~SharedWork();
  SharedWork(const SharedWork&) = delete;
  SharedWork& operator=(const SharedWork&) = delete;

 private:
  int outer_width_;
};

}  // namespace wavescatter
