#pragma once

// Products of matrices that fit in the cache. BLAS would spend much of its time on repacking them.

#include "simd/tall_algebra.h"

namespace wavescatter::WAVESCATTER_LEVEL {

template <typename T, int kHeight, int kWidth>
WAVESCATTER_INLINE void small_tile(Panel<T> a, const T* factors, T* out, Index pitch) {
  Vector<T> tile[kWidth][kHeight] = {};
  for (int k = 0; k < a.columns; k++) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < kHeight; i++) {
      const Vector<T> value = load(a.data + k * a.pitch + i * kLanes<T>);
      WAVESCATTER_UNROLL
      for (int j = 0; j < kWidth; j++) tile[j][i] += value * factors[k + j * a.columns];
    }
  }
  WAVESCATTER_UNROLL
  for (int j = 0; j < kWidth; j++) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < kHeight; i++) store(out + j * pitch + i * kLanes<T>, tile[j][i]);
  }
}

template <typename T, int kHeight>
void small_rows(Panel<T> a, const T* factors, int width, T* out, Index pitch) {
  constexpr int kWidth = 2 * kTile;
  Index j = 0;
  for (; j + kWidth <= width; j += kWidth)
    small_tile<T, kHeight, kWidth>(a, factors + j * a.columns, out + j * pitch, pitch);
  for (; j + 2 <= width; j += 2)
    small_tile<T, kHeight, 2>(a, factors + j * a.columns, out + j * pitch, pitch);
  if (j < width) small_tile<T, kHeight, 1>(a, factors + j * a.columns, out + j * pitch, pitch);
}

template <typename T>
void small_product(Panel<T> a, const T* factors, int width, T* out, Index pitch) {
  for (int row = 0; row < a.rows; row += 2 * kLanes<T>) {
    const Panel<T> rows{a.data + row, a.pitch, a.rows - row, a.columns};
    (rows.rows > kLanes<T> ? small_rows<T, 2> : small_rows<T, 1>)(rows, factors, width, out + row, pitch);
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
