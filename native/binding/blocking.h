#pragma once

#include <functional>

#include "runtime/executor.h"

namespace wavescatter::binding {

// Runs a function on the JavaScript thread, for any thread that asks, and waits for it.
using OnScriptThread = std::function<void(const std::function<void()>&)>;

// Runs short work on many threads while JavaScript waits, and throws what the work or the script threw.
void run_blocking(int threads, const std::function<void(Executor&, const OnScriptThread&)>& work);

}  // namespace wavescatter::binding
