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

#include "binding/blocking.h"
#include "binding/job.h"
#include "runtime/buffer.h"
#include "runtime/unfilled.h"

namespace wavescatter::binding {

// Checked access to the one object of named arguments that every entry point takes. Arrays are copied.
class Arguments {
 public:
  // `threads` help to copy large arrays.
  explicit Arguments(Napi::Value value, int threads = 1) : copying_threads_(threads) {
    if (!value.IsObject()) throw std::invalid_argument("expected an object of arguments");
    object_ = value.As<Napi::Object>();
  }
  explicit Arguments(const Napi::CallbackInfo& info) : Arguments(info[0]) {
    if (has("threads")) copying_threads_ = threads();
  }

  Arguments part(const char* name) const { return Arguments(get(name), copying_threads_); }

  std::vector<Arguments> list(const char* name) const {
    const Napi::Value value = get(name);
    check(value.IsArray() && value.As<Napi::Array>().Length() > 0, name, "a list that is not empty");
    std::vector<Arguments> entries;
    for (uint32_t i = 0; i < value.As<Napi::Array>().Length(); i++)
      entries.emplace_back(value.As<Napi::Array>().Get(i), copying_threads_);
    return entries;
  }

  template <typename Value>
  Value choice(const char* name, std::initializer_list<std::pair<const char*, Value>> choices) const {
    const std::string given = text(name);
    for (const auto& [key, value] : choices) {
      if (given == key) return value;
    }
    throw std::invalid_argument(std::string(name) + " cannot be " + given);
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

  // For arrays as long as a lattice, which all threads copy.
  Unfilled<int32_t> many_integers(const char* name) const {
    return copy_together<int32_t>(name, napi_int32_array);
  }
  Unfilled<uint16_t> many_labels(const char* name) const {
    return copy_together<uint16_t>(name, napi_uint16_array);
  }
  Unfilled<double> many_finite_reals(const char* name) const {
    return copy_together<double>(name, napi_float64_array);
  }

  // Not a copy: the start and the length of the array, which hold only until JavaScript next runs.
  template <typename T>
  std::pair<const T*, Index> borrowed(const char* name, napi_typedarray_type type) const {
    const auto [data, bytes] = bytes_of(name, type);
    return {static_cast<const T*>(data), static_cast<Index>(bytes / sizeof(T))};
  }

  std::vector<double> finite_reals(const char* name) const { return finite(name, reals(name)); }
  std::vector<std::complex<double>> finite_complexes(const char* name) const {
    return finite(name, complexes(name));
  }

  static void check(bool condition, const char* name, const char* expectation) {
    if (!condition) throw std::invalid_argument(std::string(name) + " must be " + expectation);
  }

 private:
  template <typename T>
  static std::vector<T> finite(const char* name, std::vector<T> values) {
    const auto is_finite = [](T value) {
      return std::isfinite(std::real(value)) && std::isfinite(std::imag(value));
    };
    check(std::all_of(values.begin(), values.end(), is_finite), name, "finite");
    return values;
  }

  std::pair<const void*, size_t> bytes_of(const char* name, napi_typedarray_type type) const {
    const Napi::Value value = get(name);
    check(value.IsTypedArray() && value.As<Napi::TypedArray>().TypedArrayType() == type, name,
          "a typed array of the right kind");
    void* data = nullptr;
    napi_get_typedarray_info(value.Env(), value, nullptr, nullptr, &data, nullptr, nullptr);
    return {data, value.As<Napi::TypedArray>().ByteLength()};
  }

  template <typename T>
  std::vector<T> copy(const char* name, napi_typedarray_type type) const {
    const auto [data, bytes] = bytes_of(name, type);
    check(bytes % sizeof(T) == 0, name, "a whole number of complex values");
    std::vector<T> values;
    values.reserve(bytes / sizeof(T));
    prefer_huge_pages(values.data(), bytes);
    values.assign(static_cast<const T*>(data), static_cast<const T*>(data) + bytes / sizeof(T));
    return values;
  }

  template <typename T>
  Unfilled<T> copy_together(const char* name, napi_typedarray_type type) const {
    const auto [data, bytes] = bytes_of(name, type);
    const auto* given = static_cast<const T*>(data);
    Unfilled<T> values(bytes / sizeof(T));
    prefer_huge_pages(values.data(), bytes);
    std::atomic<bool> is_finite{true};
    share_copying(static_cast<Index>(values.size()), sizeof(T), copying_threads_,
                  [&](Index begin, Index end) {
                    std::copy(given + begin, given + end, values.data() + begin);
                    if (!std::all_of(values.data() + begin, values.data() + end,
                                     [](T value) { return std::isfinite(value); }))
                      is_finite = false;
                  });
    check(is_finite, name, "finite");
    return values;
  }

  Napi::Object object_;
  int copying_threads_;
};

// Copies real or complex doubles into a new Float64Array.
template <typename T>
Napi::Float64Array to_array(Napi::Env env, const std::vector<T>& values) {
  const size_t length = values.size() * (sizeof(T) / sizeof(double));
  Napi::Float64Array array = Napi::Float64Array::New(env, length);
  std::copy_n(reinterpret_cast<const double*>(values.data()), length, array.Data());
  return array;
}

// The end of a job whose result is such an array.
template <typename T>
Finish finish_with(std::vector<T> values) {
  return [values = std::move(values)](Napi::Env env) { return to_array(env, values); };
}

}  // namespace wavescatter::binding
