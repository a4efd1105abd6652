#pragma once

#include <atomic>
#include <cstddef>

#include "runtime/executor.h"

namespace wavescatter {

// Calls body(0) … body(count - 1), which must not throw, on the job's threads. `cost` is the rough number of
// pair interactions in one call; it decides whether threads are worth waking. Unless `reports` is false, the
// loop's progress is the job's.
template <typename Body>
void for_each_index(size_t count, size_t cost, Control& control, const Body& body, bool reports = true) {
  constexpr size_t kCostPerTurn = 8192;
  const size_t turn = 1 + kCostPerTurn / (cost + 1);
  const size_t turns = (count + turn - 1) / turn;
  std::atomic<size_t> next{0};
  std::atomic<size_t> finished{0};
  Executor(control).parallel(static_cast<Index>(turns), [&](const Team& /*team*/) {
    for (size_t t = next++; t < turns && !control.cancelled(); t = next++) {
      for (size_t i = t * turn; i < count && i < (t + 1) * turn; ++i) body(i);
      if (reports) control.set_progress(static_cast<double>(++finished) / static_cast<double>(turns));
    }
  });
}

}  // namespace wavescatter
