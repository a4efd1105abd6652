#pragma once

#include <functional>

#include "scattering/target.h"

namespace wavescatter {

struct BlockTask {
  int first;
  int count;
  Executor& executor;
  const std::function<void(double)>& progress;
};

// Divides `total` incident fields into even blocks, each a multiple of `unit`, and runs them. Several blocks
// at once, on fewer threads each, need no barriers and are quicker than one after another on all threads.
void for_each_block(int total, int unit, const Schedule& schedule, Executor& executor,
                    const std::function<void(const BlockTask&)>& run);

}  // namespace wavescatter
