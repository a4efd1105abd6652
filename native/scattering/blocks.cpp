#include "scattering/blocks.h"

#include <mutex>

namespace wavescatter {

void for_each_block(int total, int unit, const Schedule& schedule, Executor& executor,
                    const std::function<void(const BlockTask&)>& run) {
  const Index units = total / unit;
  Index blocks = ceil_div(units, std::max(1, schedule.block_size / unit));
  int workers = static_cast<int>(std::min<Index>({blocks, schedule.most_workers, executor.threads()}));
  if (workers == 0) return;
  while (executor.threads() % workers > executor.threads() / 8) workers--;
  blocks = std::min(units, round_up(blocks, workers));

  std::mutex mutex;
  double finished = 0;
  executor.for_each_task(blocks, workers, [&](Index block, Executor& worker) {
    double reported = 0;
    const std::function<void(double)> progress = [&](double fraction) {
      if (fraction <= reported) return;
      const std::scoped_lock lock(mutex);
      finished += fraction - reported;
      reported = fraction;
      worker.control().set_progress(std::min(1.0, finished / static_cast<double>(blocks)));
    };
    const auto start = [&](Index index) { return static_cast<int>(units * index / blocks * unit); };
    run({start(block), start(block + 1) - start(block), worker, progress});
  });
}

}  // namespace wavescatter
