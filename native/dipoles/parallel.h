#pragma once

#include <atomic>
#include <cstddef>

#include "runtime/control.h"

namespace wavescatter::dipoles {

// Calls body(0) … body(count - 1), which must not throw, on the job's threads. `cost` is the rough number of
// pair interactions in one call; it decides whether threads are worth waking. Unless `reports` is false, the
// loop's progress is the job's.
template <typename Body>
void for_each_index(size_t count, size_t cost, Control& control, const Body& body, bool reports = true) {
  constexpr size_t kCostPerTurn = 8192;
  const size_t turn = 1 + kCostPerTurn / (cost + 1);
  const size_t turns = (count + turn - 1) / turn;
  std::atomic<size_t> finished{0};
#pragma omp parallel for schedule(dynamic) num_threads(control.threads()) if (turns > 1)
  for (size_t t = 0; t < turns; ++t) {
    if (control.cancelled()) continue;
    for (size_t i = t * turn; i < count && i < (t + 1) * turn; ++i) body(i);
    if (reports) control.set_progress(static_cast<double>(++finished) / static_cast<double>(turns));
  }
  control.throw_if_cancelled();
}

}  // namespace wavescatter::dipoles
