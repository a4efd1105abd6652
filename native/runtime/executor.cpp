#include "runtime/executor.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "runtime/blas_threads.h"
#include "runtime/host_thread.h"
#include "runtime/tuning.h"
#include "runtime/work_clock.h"

namespace wavescatter {

// One thread's count of the deals of its team.
struct Turns {
  // Shared. It numbers the stretches of all deals, and each thread ends a deal by drawing one too many.
  std::atomic<Index>& next;
  Index first = 0;
  Index meetings = 0;
};

namespace {

void meet(Turns& turns) {
#pragma omp barrier
  turns.meetings++;
}

// GCC's OpenMP ends the threads that a smaller team leaves out, and must start them again for the next large
// one. So a thread leads as many as it has needed lately, and those without work only keep step.
int threads_to_lead(int needed, int most) {
  thread_local int led = 0;
  thread_local int most_needed = 0;
  thread_local int regions = 0;
  most_needed = std::max(most_needed, needed);
  led = std::clamp(led, needed, most);
  if (++regions < tuning::kRegionsBeforeTeamShrinks) return led;
  regions = 0;
  return led = std::min(led, std::exchange(most_needed, 0));
}

// Hands out tasks in order until one fails, as nothing may be thrown out of a thread.
class TaskQueue {
 public:
  explicit TaskQueue(Index count) : count_(count) {}

  template <typename Task>
  void work(const Control& control, const Task& task) {
    attempt([&] {
      for (Index i = next_++; i < count_; i = next_++) {
        control.throw_if_cancelled();
        task(i);
      }
    });
  }

  template <typename Step>
  void attempt(const Step& step) {
    try {
      step();
    } catch (...) {
      next_ = count_;
      if (!has_failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  void throw_if_failed() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  Index count_;
  std::atomic<Index> next_{0};
  std::atomic<bool> has_failed_{false};
  std::exception_ptr failure_;
};

}  // namespace

void Team::deal(Index count, const std::function<void(Index, Index)>& body) const {
  if (size == 1) return body(0, count);
  constexpr Index kStretchesPerThread = 16;
  const Index stretches = std::min(count, kStretchesPerThread * size);
  for (Index i = turns->next++ - turns->first; i < stretches; i = turns->next++ - turns->first)
    body(count * i / stretches, count * (i + 1) / stretches);
  turns->first += stretches + size;
  meet(*turns);
}

std::pair<Index, Index> Team::share(Index count, Index step) const {
  const Index steps = ceil_div(count, step);
  return {std::min(count, steps * rank / size * step), std::min(count, steps * (rank + 1) / size * step)};
}

void Executor::parallel(Index most, const std::function<void(const Team&)>& body) const {
  const int size = static_cast<int>(std::clamp<Index>(most, 1, threads_));
  if (size == 1) {
    body(Team{0, 1});
  } else {
    std::atomic<Index> next{0};
    std::atomic<Index> last_meeting{PTRDIFF_MAX};
#pragma omp parallel num_threads(threads_to_lead(size, threads_))
    {
      Turns turns{next};
      const Team team{omp_get_thread_num(), std::min(size, omp_get_num_threads()), &turns};
      if (team.rank < team.size) {
        const SharedWork shared(side_by_side_ * size);
        body(team);
      }
      if (team.size < omp_get_num_threads()) {
        if (team.rank == 0) last_meeting = turns.meetings + 1;
        while (turns.meetings < last_meeting) meet(turns);
      }
    }
  }
  control_.throw_if_cancelled();
}

int Executor::threads_for(Index sites) const {
  return static_cast<int>(std::clamp<Index>(sites / tuning::kValuesWorthAThread, 1, threads_));
}

void Executor::for_sites(Index count, const std::function<void(Index, Index)>& body) const {
  parallel(threads_for(count), [&](const Team& team) {
    const auto [begin, end] = team.share(count);
    body(begin, end);
  });
}

void Executor::for_each(Index count, int most, const std::function<void(Index)>& task) const {
  TaskQueue queue(count);
  parallel(std::min<Index>(count, most), [&](const Team& /*team*/) { queue.work(control_, task); });
  queue.throw_if_failed();
}

void Executor::for_each_task(Index count, int workers, const std::function<void(Index, Executor&)>& task) {
  const BufferReuse reuse;
  workers = static_cast<int>(std::min<Index>({count, workers, threads_}));
  if (workers <= 1) {
    for (Index i = 0; i < count; i++) task(i, *this);
    return;
  }
  TaskQueue queue(count);
  const auto work = [&] {
    use_sequential_blas();
    const BufferReuse own_reuse;
    Executor executor(control_, threads_ / workers);
    executor.side_by_side_ = side_by_side_ * workers;
    const SharedWork shared(executor.side_by_side_);
    queue.work(control_, [&](Index i) { task(i, executor); });
  };
  if (threads_ / workers == 1) {
    parallel(workers, [&](const Team& /*team*/) { work(); });
  } else {
    // Each worker leads its own OpenMP team: nested teams would be created anew for every region. This thread
    // only waits, which keeps its own team whole.
    std::vector<std::future<void>> leaders(workers);
    queue.attempt([&] {
      for (auto& leader : leaders) leader = run_on_host(threads_ / workers, work);
    });
    for (const auto& leader : leaders) {
      if (leader.valid()) leader.wait();
    }
  }
  queue.throw_if_failed();
}

char* Executor::scratch(Index bytes) {
  if (scratch_.size() < bytes) {
    scratch_ = {};
    // A larger scratch marks a new stage of the work, whose peak the spares of the last would add to.
    BufferReuse::release_spares();
    scratch_ = Buffer<char>(bytes, Content::kArbitrary);
  }
  return scratch_.data();
}

}  // namespace wavescatter
