#pragma once

// A small matrix for each cell, times the cell's three components.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// A component starts anywhere in a column, and its last vector may be short.
template <typename T>
WAVESCATTER_INLINE Vector<T> load_bytes(const T* from, size_t bytes) {
  Vector<T> value{};
  std::memcpy(&value, from, bytes);
  return value;
}

template <typename T, int kEntries, bool kReal, bool kAdds>
WAVESCATTER_INLINE void multiply_stretch(const CellOperands<T>& cells, Columns<T> in, Columns<T> out,
                                         Index first, size_t bytes) {
  const Index count = cells.count;
  Pack<T> x[3];
  WAVESCATTER_UNROLL
  for (int c = 0; c < 3; c++)
    x[c] = {load_bytes(in.re(0) + c * count + first, bytes), load_bytes(in.im(0) + c * count + first, bytes)};
  WAVESCATTER_UNROLL
  for (int row = 0; row < 3; row++) {
    T* re = out.re(0) + row * count + first;
    T* im = out.im(0) + row * count + first;
    Pack<T> sum{};
    if constexpr (kAdds) sum = {load_bytes(re, bytes), load_bytes(im, bytes)};
    WAVESCATTER_UNROLL
    for (int c = 0; c < 3; c++) {
      if (kEntries < 6 && c != row) continue;
      const Index entry = c != row ? 2 + row + c : kEntries == 1 ? 0 : c;
      const T* values = cells.values + (kReal ? 1 : 2) * entry * count + first;
      const Vector<T> factor = load_bytes(values, bytes);
      if constexpr (kReal) {
        sum = {sum.re + factor * x[c].re, sum.im + factor * x[c].im};
      } else {
        sum = plus_product(sum, x[c], factor, load_bytes(values + count, bytes));
      }
    }
    std::memcpy(re, &sum.re, bytes);
    std::memcpy(im, &sum.im, bytes);
  }
}

template <typename T, int kEntries, bool kReal, bool kAdds>
void multiply_cells(CellOperands<T> cells, Columns<T> in, Columns<T> out, Index begin, Index end) {
  Index i = begin;
  for (; i + kLanes<T> <= end; i += kLanes<T>)
    multiply_stretch<T, kEntries, kReal, kAdds>(cells, in, out, i, kVectorBytes);
  if (i < end) multiply_stretch<T, kEntries, kReal, kAdds>(cells, in, out, i, (end - i) * sizeof(T));
}

template <typename T, int kEntries>
void multiply_cells_of(const CellOperands<T>& cells, Columns<T> in, Columns<T> out, bool add, Index begin,
                       Index end) {
  const auto real = add ? multiply_cells<T, kEntries, true, true> : multiply_cells<T, kEntries, true, false>;
  const auto full =
      add ? multiply_cells<T, kEntries, false, true> : multiply_cells<T, kEntries, false, false>;
  (cells.real ? real : full)(cells, in, out, begin, end);
}

template <typename T>
void cell_product(const CellOperands<T>& cells, Columns<T> in, Columns<T> out, bool add, Index begin,
                  Index end) {
  const auto multiply = cells.entries == 1   ? multiply_cells_of<T, 1>
                        : cells.entries == 3 ? multiply_cells_of<T, 3>
                                             : multiply_cells_of<T, 6>;
  multiply(cells, in, out, add, begin, end);
}

template <typename T>
void scale_and_add(std::complex<T> a, Columns<T> in, std::complex<T> b, Columns<T> out, Index begin,
                   Index end) {
  for (Index i = begin; i < end; i += kLanes<T>) {
    const Pack<T> sum =
        plus_product(times(Pack<T>{load(in.re(0) + i), load(in.im(0) + i)}, a.real(), a.imag()),
                     Pack<T>{load(out.re(0) + i), load(out.im(0) + i)}, b.real(), b.imag());
    store(out.re(0) + i, sum.re);
    store(out.im(0) + i, sum.im);
  }
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
