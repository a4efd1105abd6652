#pragma once

#include <napi.h>

#include <functional>

#include "runtime/control.h"

namespace wavescatter::binding {

// Turns a finished job's data into a JavaScript value, on the JavaScript thread.
using Finish = std::function<Napi::Value(Napi::Env)>;
// Runs on a thread of its own. It must own its inputs: JavaScript may change or detach a buffer meanwhile.
using Work = std::function<Finish(Control&)>;

// Returns { promise, cancel(), progress() }. Jobs are cancelled and awaited when their environment or the
// process ends. They do not use libuv's pool, where a few long solves would hold up all file access.
Napi::Value start_job(Napi::Env env, int threads, Work work);

// Exports `function`, turning C++ exceptions into JavaScript errors with a `code`.
void export_function(Napi::Object exports, const char* name,
                     std::function<Napi::Value(const Napi::CallbackInfo&)> function);

// Of all jobs together. OpenBLAS has scratch buffers for only as many callers as it was built for.
int most_threads();

}  // namespace wavescatter::binding
