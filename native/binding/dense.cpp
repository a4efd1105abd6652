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

// Takes a matrix a few columns at a time, so that JavaScript need never hold it whole.
class GrowingMatrix {
 public:
  explicit GrowingMatrix(int size) : matrix_(std::make_shared<dense::SquareMatrix>(size)), size_(size) {}

  void release() { matrix_.reset(); }

  Napi::Value append(const Napi::CallbackInfo& info) {
    const auto entries = Arguments(info).complexes("columns");
    Arguments::check(matrix_ && entries.size() % size_ == 0 && entries.size() / size_ <= size_ - filled_,
                     "columns", "whole, and no more than the matrix has room for");
    const auto finite = [](std::complex<double> entry) {
      return std::isfinite(entry.real()) && std::isfinite(entry.imag());
    };
    require(std::all_of(entries.begin(), entries.end(), finite),
            "The matrix of the linear system has an entry that is not finite.");
    std::copy(entries.begin(), entries.end(), matrix_->at(0, filled_));
    filled_ += entries.size() / size_;
    return info.Env().Undefined();
  }

  Napi::Value factorise(const Napi::CallbackInfo& info) {
    const Arguments arguments(info);
    const int threads = arguments.threads();
    const auto scaling = arguments.flag("balance") ? dense::Scaling::kBalanced : dense::Scaling::kAsGiven;
    Arguments::check(matrix_ && filled_ == size_, "the matrix", "complete");
    return start_job(info.Env(), threads, [matrix = std::move(matrix_), scaling](Control& control) {
      return share_factors(std::make_shared<dense::Lu>(std::move(*matrix), scaling, control));
    });
  }

 private:
  std::shared_ptr<dense::SquareMatrix> matrix_;
  size_t size_;
  size_t filled_ = 0;
};

Napi::Value start_matrix(const Napi::CallbackInfo& info) {
  const auto matrix = std::make_shared<GrowingMatrix>(Arguments(info).integer("size", 1));
  Napi::Object handle = Napi::Object::New(info.Env());
  export_function(handle, "append",
                  [matrix](const Napi::CallbackInfo& call) { return matrix->append(call); });
  export_function(handle, "factorise",
                  [matrix](const Napi::CallbackInfo& call) { return matrix->factorise(call); });
  handle["release"] =
      Napi::Function::New(info.Env(), [matrix](const Napi::CallbackInfo&) { matrix->release(); });
  return handle;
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
  export_function(exports, "startMatrix", start_matrix);
  export_function(exports, "timeBareLapack", time_bare_lapack);
}

}  // namespace wavescatter::binding
