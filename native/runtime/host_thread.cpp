#include "runtime/host_thread.h"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <utility>

namespace wavescatter {
namespace {

// Threaded LAPACK outgrows the 512 kB that macOS gives a thread.
constexpr size_t kStackBytes = size_t{16} << 20;

// Enough for the leaders of one job and of its parts.
constexpr size_t kMostWaiting = 8;

struct Errand {
  int threads;
  std::function<void()> work;
  std::function<void()> announce;
  std::promise<void> done;
};

// Null sends a thread home.
using NextErrand = std::promise<std::unique_ptr<Errand>>;

// The leaders that wait for more work.
class Bench {
 public:
  // Never destroyed, as they still wait when the process ends.
  static Bench& instance() {
    static auto* const bench = new Bench;
    return *bench;
  }

  std::future<std::unique_ptr<Errand>> sit_down(int threads) {
    const std::scoped_lock lock(mutex_);
    if (waiting_.size() == kMostWaiting) {
      waiting_.back().next.set_value(nullptr);
      waiting_.pop_back();
    }
    return waiting_.emplace_front(Leader{threads, {}}).next.get_future();
  }

  std::optional<NextErrand> call_up(int threads) {
    const std::scoped_lock lock(mutex_);
    const auto found = std::find_if(waiting_.begin(), waiting_.end(),
                                    [&](const Leader& each) { return each.threads == threads; });
    if (found == waiting_.end()) return std::nullopt;
    NextErrand next = std::move(found->next);
    waiting_.erase(found);
    return next;
  }

 private:
  struct Leader {
    int threads;
    NextErrand next;
  };

  std::mutex mutex_;
  // The latest first.
  std::list<Leader> waiting_;
};

// Idle threads hold little memory, but many addresses.
bool may_keep_threads() {
  rlimit addresses{};
  return getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur == RLIM_INFINITY;
}

void* serve(void* first) {
  for (std::unique_ptr<Errand> errand(static_cast<Errand*>(first)); errand;) {
    errand->work();
    std::future<std::unique_ptr<Errand>> next;
    if (errand->threads > 1 && may_keep_threads()) next = Bench::instance().sit_down(errand->threads);
    errand->announce();
    errand->done.set_value();
    errand.reset();
    if (next.valid()) errand = next.get();
  }
  return nullptr;
}

void start_thread(std::unique_ptr<Errand> errand) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  pthread_t thread{};
  Errand* given = errand.release();
  const int refusal = pthread_create(&thread, &attributes, serve, given);
  pthread_attr_destroy(&attributes);
  if (refusal == 0) return;
  errand.reset(given);
  throw std::runtime_error("the system refused to start another thread");
}

}  // namespace

std::future<void> run_on_host(int threads, std::function<void()> work, std::function<void()> announce) {
  auto errand = std::make_unique<Errand>(Errand{threads, std::move(work), std::move(announce), {}});
  std::future<void> done = errand->done.get_future();
  if (auto waiting = Bench::instance().call_up(threads)) {
    waiting->set_value(std::move(errand));
  } else {
    start_thread(std::move(errand));
  }
  return done;
}

}  // namespace wavescatter
