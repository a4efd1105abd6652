#pragma once

#include "simd/kernels.h"

#define WAVESCATTER_INLINE inline __attribute__((always_inline))
#define WAVESCATTER_UNROLL _Pragma("GCC unroll 24")

namespace wavescatter::WAVESCATTER_LEVEL {

constexpr int kVectorBytes = WAVESCATTER_VECTOR_BYTES;

template <typename T>
constexpr int kLanes = kVectorBytes / sizeof(T);

template <typename T, int kBytes = kVectorBytes>
struct VectorType {
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from an alias of a dependent type.
  typedef T Type __attribute__((vector_size(kBytes)));
};

template <typename T>
using Vector = typename VectorType<T>::Type;

template <typename T>
WAVESCATTER_INLINE Vector<T> load(const T* from) {
  return *reinterpret_cast<const Vector<T>*>(from);
}

template <typename T>
WAVESCATTER_INLINE void store(T* to, Vector<T> value) {
  *reinterpret_cast<Vector<T>*>(to) = value;
}

// Adds halves as vectors; GCC would make scalar additions of a loop over the lanes.
template <typename T, int kBytes = kVectorBytes>
WAVESCATTER_INLINE T sum_lanes(typename VectorType<T, kBytes>::Type value) {
  if constexpr (kBytes == 2 * sizeof(T)) {
    return value[0] + value[1];
  } else {
    typename VectorType<T, kBytes / 2>::Type halves[2];
    std::memcpy(halves, &value, sizeof value);
    return sum_lanes<T, kBytes / 2>(halves[0] + halves[1]);
  }
}

// One complex number in each lane.
template <typename T>
struct Pack {
  Vector<T> re;
  Vector<T> im;
};

template <typename T>
WAVESCATTER_INLINE Pack<T> operator+(const Pack<T>& a, const Pack<T>& b) {
  return {a.re + b.re, a.im + b.im};
}

template <typename T>
WAVESCATTER_INLINE Pack<T> operator-(const Pack<T>& a, const Pack<T>& b) {
  return {a.re - b.re, a.im - b.im};
}

// Loads a pack once. GCC would read it from memory again for each use, and loads limit the transforms.
template <typename T>
WAVESCATTER_INLINE Pack<T> in_registers(Pack<T> value) {
#if defined(__x86_64__) && !defined(__clang__)
  asm("" : "+v"(value.re), "+v"(value.im));
#endif
  return value;
}

// a·(re + i im), for scalars or vectors re and im.
template <typename T, typename Factor>
WAVESCATTER_INLINE Pack<T> times(const Pack<T>& a, Factor re, Factor im) {
  return {a.re * re - a.im * im, a.re * im + a.im * re};
}

// sum ± a·(re + i im), in an order that compiles to four fused operations.
template <int kSign = 1, typename T, typename Factor>
WAVESCATTER_INLINE Pack<T> plus_product(const Pack<T>& sum, const Pack<T>& a, Factor re, Factor im) {
  if constexpr (kSign > 0) return {sum.re + a.re * re - a.im * im, sum.im + a.re * im + a.im * re};
  return {sum.re - a.re * re + a.im * im, sum.im - a.re * im - a.im * re};
}

// Alternates the lanes of a and b, starting from lane kFirst of each.
template <typename T, int kFirst, int... kLane>
WAVESCATTER_INLINE Vector<T> interleave(Vector<T> a, Vector<T> b,
                                        std::integer_sequence<int, kLane...> /*all*/) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, (kFirst + kLane / 2 + kLane % 2 * kLanes<T>)...);
#else
  using Selector = Vector<std::conditional_t<sizeof(T) == 4, int32_t, int64_t> >;
  return __builtin_shuffle(a, b, Selector{(kFirst + kLane / 2 + kLane % 2 * kLanes<T>)...});
#endif
}

// Transposes a square of kLanes vectors; strides are in vectors.
template <typename T>
WAVESCATTER_INLINE void transpose(const Vector<T>* from, Index from_stride, Vector<T>* to, Index to_stride) {
  constexpr int kSize = kLanes<T>;
  constexpr auto kAll = std::make_integer_sequence<int, kSize>();
  Vector<T> rows[kSize];
  WAVESCATTER_UNROLL
  for (int i = 0; i < kSize; i++) rows[i] = from[i * from_stride];
  WAVESCATTER_UNROLL
  for (int round = 1; round < kSize; round *= 2) {
    Vector<T> next[kSize];
    WAVESCATTER_UNROLL
    for (int i = 0; i < kSize / 2; i++) {
      next[2 * i] = interleave<T, 0>(rows[i], rows[i + kSize / 2], kAll);
      next[2 * i + 1] = interleave<T, kSize / 2>(rows[i], rows[i + kSize / 2], kAll);
    }
    WAVESCATTER_UNROLL
    for (int i = 0; i < kSize; i++) rows[i] = next[i];
  }
  WAVESCATTER_UNROLL
  for (int i = 0; i < kSize; i++) to[i * to_stride] = rows[i];
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
