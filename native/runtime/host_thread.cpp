#include "runtime/host_thread.h"

#include <pthread.h>

#include <memory>
#include <mutex>
#include <stdexcept>
#include <utility>

namespace wavescatter {
namespace {

// Threaded LAPACK outgrows the 512 kB that macOS gives a thread.
constexpr size_t kStackBytes = size_t{16} << 20;

struct Errand {
  bool needs_team;
  std::function<void()> work;
  std::function<void()> announce;
  std::promise<void> done;
};

using NextErrand = std::promise<std::unique_ptr<Errand>>;

// The place of the one thread that may wait for more work.
class Bench {
 public:
  // Never destroyed, as that thread still waits when the process ends.
  static Bench& instance() {
    static auto* const bench = new Bench;
    return *bench;
  }

  // The result is not valid if the place is taken.
  std::future<std::unique_ptr<Errand>> sit_down() {
    const std::scoped_lock lock(mutex_);
    if (waiting_) return {};
    waiting_ = std::make_unique<NextErrand>();
    return waiting_->get_future();
  }

  // Null if no thread waits.
  std::unique_ptr<NextErrand> call_up() {
    const std::scoped_lock lock(mutex_);
    return std::move(waiting_);
  }

 private:
  std::mutex mutex_;
  std::unique_ptr<NextErrand> waiting_;
};

void* serve(void* first) {
  for (std::unique_ptr<Errand> errand(static_cast<Errand*>(first)); errand;) {
    errand->work();
    std::future<std::unique_ptr<Errand>> next;
    if (errand->needs_team) next = Bench::instance().sit_down();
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

std::future<void> run_on_host(bool needs_team, std::function<void()> work, std::function<void()> announce) {
  auto errand = std::make_unique<Errand>(Errand{needs_team, std::move(work), std::move(announce), {}});
  std::future<void> done = errand->done.get_future();
  if (const auto waiting = needs_team ? Bench::instance().call_up() : nullptr) {
    waiting->set_value(std::move(errand));
  } else {
    start_thread(std::move(errand));
  }
  return done;
}

}  // namespace wavescatter
