#pragma once

#include <functional>
#include <future>

namespace wavescatter {

// Runs `work` and then `announce`, neither of which may throw, on a thread of their own that may lead a team
// of `threads`. Throws if the system refuses one.
//
// OpenMP's threads end with their leader, and starting them is serial work. So a few leaders stay, for later
// work that needs a team of the same size. Each is free again before `announce` runs.
std::future<void> run_on_host(
    int threads, std::function<void()> work, std::function<void()> announce = [] {});

}  // namespace wavescatter
