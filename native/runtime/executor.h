#pragma once

#include <functional>
#include <utility>

#include "runtime/buffer.h"
#include "runtime/control.h"

namespace wavescatter {

// One thread's view of the threads that run a function together.
struct Team {
  int rank;
  int size;
  // Null in a team of one.
  struct Turns* turns = nullptr;

  // Deals out 0..count in stretches to whichever thread is free, and waits. Every thread must call it.
  void deal(Index count, const std::function<void(Index begin, Index end)>& body) const;

  // This thread's contiguous share of 0..count, in multiples of `step`.
  std::pair<Index, Index> share(Index count, Index step = 1) const;
};

// The threads and the scratch memory of one line of work.
class Executor {
 public:
  Executor(Control& control, int threads) : control_(control), threads_(threads) {}
  explicit Executor(Control& control) : Executor(control, control.threads()) {}

  Control& control() const { return control_; }
  int threads() const { return threads_; }

  // Runs `body`, which must not throw, on at most `most` threads. Throws afterwards if the job was cancelled.
  void parallel(Index most, const std::function<void(const Team&)>& body) const;

  // The threads that repay their waking in a light loop over so many sites.
  int threads_for(Index sites) const;

  // Runs such a loop, giving each thread one stretch.
  void for_sites(Index count, const std::function<void(Index begin, Index end)>& body) const;

  // Runs tasks 0..count, which may throw, each on one of at most `most` threads.
  void for_each(Index count, int most, const std::function<void(Index)>& task) const;

  // Runs tasks 0..count, in order of starting, on up to `workers` executors that share this one's threads.
  void for_each_task(Index count, int workers, const std::function<void(Index, Executor&)>& task);

  // Valid until the next call, and of arbitrary content.
  char* scratch(Index bytes);

 private:
  Control& control_;
  int threads_;
  // The lines of work that run beside each other, this one included.
  int side_by_side_ = 1;
  Buffer<char> scratch_;
};

}  // namespace wavescatter
