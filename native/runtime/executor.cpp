#include "runtime/executor.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "runtime/blas_threads.h"
#include "runtime/tuning.h"
#include "runtime/work_clock.h"

namespace wavescatter {

void Team::deal(Index count, const std::function<void(Index, Index)>& body) const {
  if (size == 1) return body(0, count);
  constexpr Index kStretchesPerThread = 16;
  const Index stretches = std::min(count, kStretchesPerThread * size);
#pragma omp for schedule(dynamic)
  for (Index i = 0; i < stretches; i++) body(count * i / stretches, count * (i + 1) / stretches);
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
#pragma omp parallel num_threads(size)
    {
      const SharedWork shared(side_by_side_ * size);
      body(Team{omp_get_thread_num(), omp_get_num_threads()});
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

void Executor::for_each_task(Index count, int workers, const std::function<void(Index, Executor&)>& task) {
  const BufferReuse reuse;
  workers = static_cast<int>(std::min<Index>({count, workers, threads_}));
  if (workers <= 1) {
    for (Index i = 0; i < count; i++) task(i, *this);
    return;
  }
  // Plain threads, each with its own OpenMP team: nested teams would be created anew for every region.
  std::atomic<Index> next{0};
  const auto work = [&] {
    use_sequential_blas();
    const BufferReuse own_reuse;
    Executor executor(control_, threads_ / workers);
    executor.side_by_side_ = side_by_side_ * workers;
    const SharedWork shared(executor.side_by_side_);
    try {
      for (Index i = next++; i < count; i = next++) task(i, executor);
    } catch (...) {
      next = count;
      throw;
    }
  };
  std::vector<std::future<void>> others;
  for (int i = 1; i < workers; i++) others.push_back(std::async(std::launch::async, work));
  work();
  for (auto& other : others) other.get();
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
