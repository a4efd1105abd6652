#pragma once

// Products with tall and narrow real matrices, whose widths are even.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// A register tile is 4 by kTile vectors; only AVX-512 among the x86 levels has 32 registers.
constexpr int kTile = kVectorBytes == 64 ? 4 : 2;

template <typename T, int kHeight, int kWidth>
WAVESCATTER_INLINE void inner_product_tile(Panel<T> a, Panel<T> b, int row, int column, double* sums) {
  Vector<T> tile[kHeight][kWidth] = {};
  const T* left = a.data + row * a.pitch;
  const T* right = b.data + column * b.pitch;
  for (Index r = 0; r < a.rows; r += kLanes<T>) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < kHeight; i++) {
      const Vector<T> value = load(left + i * a.pitch + r);
      WAVESCATTER_UNROLL
      for (int j = 0; j < kWidth; j++) tile[i][j] += value * load(right + j * b.pitch + r);
    }
  }
  WAVESCATTER_UNROLL
  for (int j = 0; j < kWidth; j++) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < kHeight; i++) sums[row + i + (column + j) * a.columns] += sum_lanes<T>(tile[i][j]);
  }
}

template <typename T, int kWidth>
void inner_product_columns(Panel<T> a, Panel<T> b, int column, bool upper, double* sums) {
  const int height = upper ? column + kWidth : a.columns;
  int row = 0;
  for (; row + 4 <= height; row += 4) inner_product_tile<T, 4, kWidth>(a, b, row, column, sums);
  if (row < height) inner_product_tile<T, 2, kWidth>(a, b, row, column, sums);
}

template <typename T>
void inner_products(Panel<T> a, Panel<T> b, bool upper, double* sums) {
  int column = 0;
  for (; column + kTile <= b.columns; column += kTile)
    inner_product_columns<T, kTile>(a, b, column, upper, sums);
  if (column < b.columns) inner_product_columns<T, 2>(a, b, column, upper, sums);
}

template <typename T, int kWidth>
WAVESCATTER_INLINE void combine_tile(const Vector<T>* rows, int depth, const T* factors, const T* base,
                                     T* out, Index pitch) {
  Vector<T> tile[kWidth][4] = {};
  for (int k = 0; k < depth; k++) {
    WAVESCATTER_UNROLL
    for (int j = 0; j < kWidth; j++) {
      WAVESCATTER_UNROLL
      for (int i = 0; i < 4; i++) tile[j][i] += rows[4 * k + i] * factors[k + j * depth];
    }
  }
  WAVESCATTER_UNROLL
  for (int j = 0; j < kWidth; j++) {
    WAVESCATTER_UNROLL
    for (int i = 0; i < 4; i++) {
      const Index at = j * pitch + i * kLanes<T>;
      store(out + at, base == nullptr ? tile[j][i] : tile[j][i] + load(base + at));
    }
  }
}

// A wide block has too many columns for the processor to foresee their next rows.
template <typename T>
WAVESCATTER_INLINE void prefetch_rows(const T* start) {
  constexpr int kCacheLine = 64;
  constexpr int kSecondLevel = 2;
  WAVESCATTER_UNROLL
  for (int at = 0; at < 4 * kVectorBytes; at += kCacheLine)
    __builtin_prefetch(reinterpret_cast<const char*>(start) + at, 0, kSecondLevel);
}

template <typename T>
void combine(Panel<T> a, const T* factors, int width, const T* base, T* out, T* scratch) {
  auto* rows = reinterpret_cast<Vector<T>*>(scratch);
  const Index fetched_per_tile = ceil_div(a.columns, ceil_div(width, kTile));
  for (Index r = 0; r < a.rows; r += 4 * kLanes<T>) {
    for (int k = 0; k < a.columns; k++) {
      WAVESCATTER_UNROLL
      for (int i = 0; i < 4; i++) rows[4 * k + i] = load(a.data + k * a.pitch + r + i * kLanes<T>);
    }
    for (int j = 0; j < width; j += kTile) {
      const Index at = j * a.pitch + r;
      const T* addend = base == nullptr ? nullptr : base + at;
      const Index next = r + 4 * kLanes<T>;
      const Index first = j / kTile * fetched_per_tile;
      for (Index k = j; k < std::min(j + kTile, width); k++) prefetch_rows(out + k * a.pitch + next);
      for (Index k = first; k < std::min<Index>(first + fetched_per_tile, a.columns); k++)
        prefetch_rows(a.data + k * a.pitch + next);
      if (j + kTile <= width) {
        combine_tile<T, kTile>(rows, a.columns, factors + j * a.columns, addend, out + at, a.pitch);
      } else {
        combine_tile<T, 2>(rows, a.columns, factors + j * a.columns, addend, out + at, a.pitch);
      }
    }
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
