#include "binding/blocking.h"

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

#include "binding/job.h"
#include "runtime/host_thread.h"
#include "runtime/work_clock.h"

namespace wavescatter::binding {
namespace {

// What other threads ask of the JavaScript thread.
class Requests {
 public:
  void post(std::packaged_task<void()> request) {
    const std::scoped_lock lock(mutex_);
    queue_.push_back(std::move(request));
    changed_.notify_one();
  }

  // Until one comes that is not valid.
  void serve() {
    for (auto request = take(); request.valid(); request = take()) request();
  }

 private:
  std::packaged_task<void()> take() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return !queue_.empty(); });
    std::packaged_task<void()> request = std::move(queue_.front());
    queue_.pop_front();
    return request;
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<std::packaged_task<void()>> queue_;
};

}  // namespace

void run_blocking(int threads, const std::function<void(const Executor&, const OnScriptThread&)>& work) {
  Control control(std::min(threads, most_threads()));
  const Executor executor(control);
  if (threads == 1) return work(executor, [](const std::function<void()>& call) { call(); });

  Requests requests;
  // An error of JavaScript must live and die on its thread; the others learn of it as a cancellation.
  std::exception_ptr script_failure;
  const OnScriptThread on_script_thread = [&](const std::function<void()>& call) {
    std::packaged_task<void()> request([&] {
      try {
        if (!script_failure) call();
      } catch (...) {
        script_failure = std::current_exception();
        control.cancel();
      }
    });
    const std::future<void> served = request.get_future();
    requests.post(std::move(request));
    served.wait();
    control.throw_if_cancelled();
  };
  std::exception_ptr failure;
  const auto guarded_work = [&] {
    try {
      const SharedWork alone(1);
      work(executor, on_script_thread);
    } catch (...) {
      failure = std::current_exception();
    }
  };
  const std::future<void> done = run_on_host(control.threads(), guarded_work, [&] { requests.post({}); });
  requests.serve();
  done.wait();
  if (script_failure || failure) std::rethrow_exception(script_failure ? script_failure : failure);
}

void share_copying(Index count, Index value_bytes, int threads,
                   const std::function<void(Index, Index)>& copy) {
  constexpr Index kBytesWorthAThread = Index{256} << 10;
  const Index worth = count * value_bytes / kBytesWorthAThread;
  run_blocking(worth < 2 ? 1 : threads, [&](const Executor& executor, const OnScriptThread& /*none*/) {
    executor.parallel(worth, [&](const Team& team) {
      const auto [begin, end] = team.share(count);
      copy(begin, end);
    });
  });
}

}  // namespace wavescatter::binding
