#pragma once

#include <functional>
#include <future>

namespace wavescatter {

// Runs `work` and then `announce`, neither of which may throw, on a thread of their own. Throws if the system
// refuses one.
//
// OpenMP's threads end with the thread that started them, and starting them is serial work. So one thread
// that has led a team stays for the next work that needs one. It is free again before `announce` runs.
std::future<void> run_on_host(bool needs_team, std::function<void()> work, std::function<void()> announce);

}  // namespace wavescatter
