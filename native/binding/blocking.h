#pragma once

#include <functional>

#include "runtime/executor.h"

namespace wavescatter::binding {

// Runs a function on the JavaScript thread, for any thread that asks, and waits for it.
using OnScriptThread = std::function<void(const std::function<void()>&)>;

// Runs short work on many threads while JavaScript waits, and throws what the work or the script threw.
void run_blocking(int threads, const std::function<void(const Executor&, const OnScriptThread&)>& work);

// Shares out a copy of `count` values of a size into fresh memory, whose page faults are most of its cost.
void share_copying(Index count, Index value_bytes, int threads,
                   const std::function<void(Index begin, Index end)>& copy);

}  // namespace wavescatter::binding
