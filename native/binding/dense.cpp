#include "binding/dense.h"

#include <utility>

#include "binding/arguments.h"
#include "binding/exports.h"

namespace wavescatter::binding {
namespace {

// JavaScript's share in the factors. It tells the garbage collector their weight, and running solves keep
// their own share.
class HeldFactors {
 public:
  HeldFactors(Napi::Env env, std::shared_ptr<const dense::Lu> factors)
      : env_(env), factors_(std::move(factors)) {
    account(1);
  }
  ~HeldFactors() { release(); }
  HeldFactors(const HeldFactors&) = delete;
  HeldFactors& operator=(const HeldFactors&) = delete;

  void release() {
    if (factors_) account(-1);
    factors_.reset();
  }

  Napi::Value solve(const Napi::CallbackInfo& info) const {
    const Arguments arguments(info);
    auto columns = arguments.complexes("columns");
    const int threads = arguments.threads();
    require(factors_ != nullptr, "This factorisation has been released. Factorise the system again.");
    return start_job(info.Env(), threads,
                     [factors = factors_, columns = std::move(columns)](Control& control) mutable -> Finish {
                       factors->solve(columns, control);
                       return
                           [columns = std::move(columns)](Napi::Env env) { return to_array(env, columns); };
                     });
  }

 private:
  void account(int64_t sign) const {
    int64_t total = 0;
    napi_adjust_external_memory(env_, sign * 16 * factors_->size() * factors_->size(), &total);
  }

  napi_env env_;
  std::shared_ptr<const dense::Lu> factors_;
};

Napi::Value factorise(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const int size = arguments.integer("size", 1);
  auto entries = arguments.complexes("matrix");
  Arguments::check(entries.size() == static_cast<size_t>(size) * size, "matrix", "size by size");
  return start_job(info.Env(), arguments.threads(),
                   [size, entries = std::move(entries)](Control& control) mutable {
                     dense::SquareMatrix matrix(size);
                     for (const auto& entry : entries) {
                       require(std::isfinite(entry.real()) && std::isfinite(entry.imag()),
                               "The matrix of the linear system has an entry that is not finite.");
                     }
                     std::copy(entries.begin(), entries.end(), matrix.at(0, 0));
                     decltype(entries)().swap(entries);
                     return share_factors(
                         std::make_shared<dense::Lu>(std::move(matrix), dense::Scaling::kBalanced, control));
                   });
}

Napi::Value time_bare_lapack(const Napi::CallbackInfo& info) {
  const Arguments arguments(info);
  const int size = arguments.integer("size", 1);
  return start_job(info.Env(), arguments.threads(), [size](const Control& control) -> Finish {
    const double seconds = dense::time_bare_lapack(size, control.threads());
    return [seconds](Napi::Env env) { return Napi::Number::New(env, seconds); };
  });
}

}  // namespace

Finish share_factors(std::shared_ptr<const dense::Lu> factors) {
  return [factors = std::move(factors)](Napi::Env env) {
    const auto held = std::make_shared<HeldFactors>(env, factors);
    Napi::Object handle = Napi::Object::New(env);
    handle["size"] = factors->size();
    handle["condition"] = factors->condition();
    export_function(handle, "solve", [held](const Napi::CallbackInfo& info) { return held->solve(info); });
    handle["release"] = Napi::Function::New(env, [held](const Napi::CallbackInfo&) { held->release(); });
    return handle;
  };
}

void export_dense(Napi::Object exports) {
  export_function(exports, "factorise", factorise);
  export_function(exports, "timeBareLapack", time_bare_lapack);
}

}  // namespace wavescatter::binding
