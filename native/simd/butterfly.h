#pragma once

// Discrete Fourier transforms of a few packs, held in registers. Every loop here is unrolled and every index
// and root of unity is a constant to the compiler.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// exp(−2πi k/kSize), by Taylor series because std::cos is not constexpr.
template <int kSize>
struct Roots {
  double re[kSize] = {};
  double im[kSize] = {};

  constexpr Roots() {
    for (int k = 0; k < kSize; k++) {
      const long double angle = -6.283185307179586476925L * (2 * k > kSize ? k - kSize : k) / kSize;
      long double parts[2] = {};
      long double term = 1;
      for (int n = 0; n < 40; n++) {
        parts[n % 2] += n % 4 < 2 ? term : -term;
        term *= angle / (n + 1);
      }
      re[k] = static_cast<double>(parts[0]);
      im[k] = static_cast<double>(parts[1]);
    }
  }
};

template <int kSize>
constexpr Roots<kSize> kRoots{};

template <int kSize, typename T>
WAVESCATTER_INLINE Pack<T> times_root(const Pack<T>& a, int k) {
  if (k == 0) return a;
  if (4 * k == kSize) return {a.im, -a.re};
  return times(a, static_cast<T>(kRoots<kSize>.re[k]), static_cast<T>(kRoots<kSize>.im[k]));
}

// The size of the first of two stages, or 1 for an odd size. Stages would make the rounded matrix of size 9
// unsymmetric, and the inverse transform relies on its symmetry.
constexpr int first_stage(int size) {
  if (size > 4 && size % 4 == 0) return 4;
  return size > 2 && size % 2 == 0 ? 2 : 1;
}

template <int kSize, typename T>
WAVESCATTER_INLINE void odd_butterfly(Pack<T>* x) {
  constexpr int kHalf = kSize / 2;
  Pack<T> sums[kHalf];
  Pack<T> differences[kHalf];
  const Pack<T> first = x[0];
  WAVESCATTER_UNROLL
  for (int j = 1; j <= kHalf; j++) {
    sums[j - 1] = x[j] + x[kSize - j];
    differences[j - 1] = x[j] - x[kSize - j];
    x[0] = x[0] + sums[j - 1];
  }
  WAVESCATTER_UNROLL
  for (int k = 1; k <= kHalf; k++) {
    Pack<T> even = first;
    Pack<T> odd = {};
    WAVESCATTER_UNROLL
    for (int j = 1; j <= kHalf; j++) {
      const auto cosine = static_cast<T>(kRoots<kSize>.re[j * k % kSize]);
      const auto sine = static_cast<T>(kRoots<kSize>.im[j * k % kSize]);
      even = even + Pack<T>{sums[j - 1].re * cosine, sums[j - 1].im * cosine};
      const Pack<T> term{differences[j - 1].im * sine, differences[j - 1].re * sine};
      odd = j == 1 ? term : odd + term;
    }
    x[k] = {even.re - odd.re, even.im + odd.im};
    x[kSize - k] = {even.re + odd.re, even.im - odd.im};
  }
}

// The forward transform, in place and in natural order.
template <int kSize, typename T>
WAVESCATTER_INLINE void butterfly(Pack<T>* x) {
  constexpr int kA = first_stage(kSize);
  constexpr int kB = kSize / kA;
  if constexpr (kSize == 2) {
    const Pack<T> sum = x[0] + x[1];
    x[1] = x[0] - x[1];
    x[0] = sum;
  } else if constexpr (kSize > 2 && kA == 1) {
    odd_butterfly<kSize>(x);
  } else if constexpr (kSize > 2) {
    // Coprime stages need no twiddles (Good and Thomas); others follow Cooley and Tukey.
    constexpr bool kCoprime = std::gcd(kA, kB) == 1;
    Pack<T> rows[kA][kB];
    WAVESCATTER_UNROLL
    for (int b = 0; b < kB; b++) {
      Pack<T> column[kA];
      WAVESCATTER_UNROLL
      for (int a = 0; a < kA; a++) column[a] = x[(kB * a + (kCoprime ? kA : 1) * b) % kSize];
      butterfly<kA>(column);
      WAVESCATTER_UNROLL
      for (int a = 0; a < kA; a++) rows[a][b] = times_root<kSize>(column[a], kCoprime ? 0 : a * b);
    }
    WAVESCATTER_UNROLL
    for (int a = 0; a < kA; a++) butterfly<kB>(rows[a]);
    WAVESCATTER_UNROLL
    for (int k = 0; k < kSize; k++) x[k] = rows[k % kA][kCoprime ? k % kB : k / kA];
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
