#pragma once

#include <memory>

#include "binding/arguments.h"
#include "binding/job.h"

namespace wavescatter::binding {

// A JavaScript object that holds something native until its `release` is called. Running jobs keep their own
// share, so that may happen at any time.
template <typename Held>
class Handle {
 public:
  using Method = Napi::Value (*)(const std::shared_ptr<Held>&, const Arguments&, Napi::Env);

  Handle(Napi::Env env, std::shared_ptr<Held> value)
      : held_(std::make_shared<std::shared_ptr<Held>>(std::move(value))), object_(Napi::Object::New(env)) {
    object_["release"] =
        Napi::Function::New(env, [held = held_](const Napi::CallbackInfo&) { held->reset(); });
  }

  Handle& with(const char* name, Method method) {
    export_function(object_, name, [held = held_, method](const Napi::CallbackInfo& info) {
      // Reading an argument may run JavaScript, which could release the handle.
      const std::shared_ptr<Held> share = *held;
      require(share != nullptr, "the lattice has been released");
      return method(share, Arguments(info), info.Env());
    });
    return *this;
  }

  Napi::Object object() const { return object_; }

 private:
  std::shared_ptr<std::shared_ptr<Held>> held_;
  Napi::Object object_;
};

}  // namespace wavescatter::binding
