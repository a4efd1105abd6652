#include "binding/job.h"

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <mutex>
#include <set>
#include <thread>
#include <utility>

#include "runtime/blas_threads.h"
#include "runtime/host_thread.h"
#include "runtime/work_clock.h"

extern "C" char* openblas_get_config();

namespace wavescatter::binding {
namespace {

// This many jobs run at once whatever the cores, so that a short one need not wait for a long one.
constexpr int kAlwaysAdmitted = 4;

Napi::Error to_error(Napi::Env env, const std::exception_ptr& failure) {
  const auto coded = [env](const char* code, const char* message) {
    Napi::Error error = Napi::Error::New(env, message);
    error.Set("code", code);
    return error;
  };
  try {
    std::rethrow_exception(failure);
  } catch (const Napi::Error& error) {
    return error;
  } catch (const Cancelled& error) {
    return coded("CANCELLED", error.what());
  } catch (const SingularSystem& error) {
    return coded("SINGULAR_SYSTEM", error.what());
  } catch (const std::invalid_argument& error) {
    return coded("INVALID_INPUT", error.what());
  } catch (const std::bad_alloc& error) {
    return coded("OUT_OF_MEMORY", error.what());
  } catch (const std::length_error& error) {
    return coded("OUT_OF_MEMORY", error.what());
  } catch (const std::exception& error) {
    return coded("NATIVE_FAILURE", error.what());
  }
}

// Knows the jobs of all environments, and holds back those for which there are no cores.
class Scheduler {
 public:
  static Scheduler& instance() {
    // Never destroyed: job threads may still be leaving it while the process exits.
    static Scheduler* const scheduler = [] {
      // Registered after OpenBLAS has loaded, so it runs before that library frees its buffers.
      std::atexit([] { instance().cancel_all_and_wait(); });
      return new Scheduler;
    }();
    return *scheduler;
  }

  void enrol(Control& control) {
    const std::scoped_lock lock(mutex_);
    if (exiting_) control.cancel();
    jobs_.insert(&control);
  }

  void admit(const Control& control) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return control.cancelled() || has_room(control.threads()); });
    running_ += 1;
    busy_threads_ += control.threads();
  }

  void retire(Control& control) {
    const std::scoped_lock lock(mutex_);
    running_ -= 1;
    busy_threads_ -= control.threads();
    jobs_.erase(&control);
    changed_.notify_all();
  }

  void cancel(Control& control) {
    const std::scoped_lock lock(mutex_);
    control.cancel();
    changed_.notify_all();
  }

 private:
  bool has_room(int threads) const {
    const int wanted = busy_threads_ + threads;
    const int cores = static_cast<int>(std::thread::hardware_concurrency());
    return wanted <= most_threads() && (running_ < kAlwaysAdmitted || wanted <= cores);
  }

  void cancel_all_and_wait() {
    std::unique_lock lock(mutex_);
    exiting_ = true;
    for (Control* control : jobs_) control->cancel();
    changed_.notify_all();
    changed_.wait(lock, [&] { return jobs_.empty(); });
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::set<Control*> jobs_;
  int running_ = 0;
  int busy_threads_ = 0;
  bool exiting_ = false;
};

// Owned by its thread-safe function, whose finalizer deletes it.
class Job {
 public:
  Job(Napi::Env env, int threads, Work work)
      : control_(std::make_shared<Control>(threads)), work_(std::move(work)), deferred_(env) {}

  static Napi::Value start(Napi::Env env, std::unique_ptr<Job> owned) {
    Job& job = *owned;
    const Napi::Value handle = job.make_handle(env);
    NAPI_THROW_IF_FAILED(
        env,
        napi_create_threadsafe_function(env, nullptr, nullptr, Napi::String::New(env, "job"), 0, 1, &job,
                                        finalize, &job, settle, &job.completion_),
        {});
    // Hooks run last in, first out: this one stops the thread before Node closes the completion channel.
    napi_add_env_cleanup_hook(env, abandon, owned.release());
    job.launch();
    return handle;
  }

 private:
  Napi::Value make_handle(Napi::Env env) const {
    Napi::Object handle = Napi::Object::New(env);
    handle["promise"] = deferred_.Promise();
    handle["cancel"] = Napi::Function::New(
        env, [control = control_](const Napi::CallbackInfo&) { Scheduler::instance().cancel(*control); });
    handle["progress"] = Napi::Function::New(env, [control = control_](const Napi::CallbackInfo& info) {
      return Napi::Number::New(info.Env(), control->progress());
    });
    return handle;
  }

  void launch() {
    Scheduler::instance().enrol(*control_);
    try {
      done_ = run_on_host(
          control_->threads(), [this] { run(); }, [this] { announce(); });
    } catch (...) {
      failure_ = std::current_exception();
      control_->cancel();
      run();
      announce();
    }
  }

  void run() {
    Scheduler::instance().admit(*control_);
    try {
      control_->throw_if_cancelled();
      use_sequential_blas();
      const SharedWork alone(1);
      finish_ = work_(*control_);
      control_->throw_if_cancelled();
    } catch (...) {
      if (!failure_) failure_ = std::current_exception();
    }
    work_ = nullptr;
  }

  void announce() {
    napi_call_threadsafe_function(completion_, nullptr, napi_tsfn_nonblocking);
    napi_release_threadsafe_function(completion_, napi_tsfn_release);
    Scheduler::instance().retire(*control_);
  }

  static void settle(napi_env raw_env, napi_value /*callback*/, void* self, void* /*data*/) {
    if (raw_env == nullptr) return;
    Job& job = *static_cast<Job*>(self);
    const Napi::Env env(raw_env);
    try {
      try {
        if (job.failure_) std::rethrow_exception(job.failure_);
        job.deferred_.Resolve(job.finish_(env));
      } catch (...) {
        job.deferred_.Reject(to_error(env, std::current_exception()).Value());
      }
    } catch (const Napi::Error&) {
      // A worker that is being terminated runs no more JavaScript, and nobody is left to tell.
    }
  }

  void join() {
    if (done_.valid()) done_.get();
  }

  static void abandon(void* self) {
    Job& job = *static_cast<Job*>(self);
    job.abandoned_ = true;
    Scheduler::instance().cancel(*job.control_);
    job.join();
  }

  static void finalize(napi_env env, void* self, void* /*hint*/) {
    const std::unique_ptr<Job> job(static_cast<Job*>(self));
    if (!job->abandoned_) napi_remove_env_cleanup_hook(env, abandon, self);
    job->join();
  }

  std::shared_ptr<Control> control_;
  Work work_;
  Finish finish_;
  std::exception_ptr failure_;
  Napi::Promise::Deferred deferred_;
  napi_threadsafe_function completion_ = nullptr;
  std::future<void> done_;
  bool abandoned_ = false;
};

}  // namespace

int most_threads() {
  static const int most = [] {
    constexpr long kAlwaysServed = 64;
    const char* stated = std::strstr(openblas_get_config(), "MAX_THREADS=");
    const long built_for = stated == nullptr ? 0 : std::strtol(std::strchr(stated, '=') + 1, nullptr, 10);
    return static_cast<int>(std::max(kAlwaysServed, built_for));
  }();
  return most;
}

Napi::Value start_job(Napi::Env env, int threads, Work work) {
  require(threads >= 1 && threads <= most_threads(),
          "threads must be from 1 to the most that OpenBLAS serves");
  return Job::start(env, std::make_unique<Job>(env, threads, std::move(work)));
}

void export_function(Napi::Object exports, const char* name,
                     std::function<Napi::Value(const Napi::CallbackInfo&)> function) {
  const auto guarded = [function = std::move(function)](const Napi::CallbackInfo& info) {
    try {
      return function(info);
    } catch (...) {
      throw to_error(info.Env(), std::current_exception());
    }
  };
  exports[name] = Napi::Function::New(exports.Env(), guarded, name);
}

}  // namespace wavescatter::binding
