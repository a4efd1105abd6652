#pragma once

#include <napi.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <vector>

namespace wavescatter::binding {

// Checked access to the one object of named arguments that every entry point takes. Arrays are copied.
class Arguments {
 public:
  explicit Arguments(const Napi::CallbackInfo& info) {
    if (!info[0].IsObject()) throw std::invalid_argument("expected an object of arguments");
    object_ = info[0].As<Napi::Object>();
  }

  Napi::Value get(const char* name) const { return object_.Get(name); }
  bool has(const char* name) const { return !get(name).IsUndefined(); }
  bool flag(const char* name) const { return get(name).ToBoolean(); }

  double number(const char* name) const {
    const Napi::Value value = get(name);
    check(value.IsNumber() && std::isfinite(value.As<Napi::Number>().DoubleValue()), name, "a finite number");
    return value.As<Napi::Number>().DoubleValue();
  }

  int integer(const char* name, int least, int most = INT32_MAX) const {
    const double value = number(name);
    check(value == std::floor(value) && value >= least && value <= most, name, "an integer in its range");
    return static_cast<int>(value);
  }

  std::string text(const char* name) const {
    const Napi::Value value = get(name);
    check(value.IsString(), name, "a string");
    return value.As<Napi::String>();
  }

  int threads() const { return integer("threads", 1); }

  std::vector<double> reals(const char* name) const { return copy<double>(name, napi_float64_array); }
  std::vector<int32_t> integers(const char* name) const { return copy<int32_t>(name, napi_int32_array); }
  std::vector<uint16_t> labels(const char* name) const { return copy<uint16_t>(name, napi_uint16_array); }
  std::vector<std::complex<double>> complexes(const char* name) const {
    return copy<std::complex<double>>(name, napi_float64_array);
  }

  static void check(bool condition, const char* name, const char* expectation) {
    if (!condition) throw std::invalid_argument(std::string(name) + " must be " + expectation);
  }

 private:
  template <typename T>
  std::vector<T> copy(const char* name, napi_typedarray_type type) const {
    const Napi::Value value = get(name);
    check(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type, name,
          "a typed array of the right kind");
    const size_t bytes = value.As<Napi::TypedArray>().ByteLength();
    check(bytes % sizeof(T) == 0, name, "a whole number of complex values");
    void* data = nullptr;
    napi_get_typedarray_info(value.Env(), value, nullptr, nullptr, &data, nullptr, nullptr);
    std::vector<T> values(bytes / sizeof(T));
    if (bytes > 0) std::memcpy(static_cast<void*>(values.data()), data, bytes);
    return values;
  }

  Napi::Object object_;
};

// Copies real or complex doubles into a new Float64Array.
template <typename T>
Napi::Float64Array to_array(Napi::Env env, const std::vector<T>& values) {
  const size_t length = values.size() * (sizeof(T) / sizeof(double));
  Napi::Float64Array array = Napi::Float64Array::New(env, length);
  std::copy_n(reinterpret_cast<const double*>(values.data()), length, array.Data());
  return array;
}

}  // namespace wavescatter::binding
