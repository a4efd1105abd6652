#pragma once

// The interaction as a dense matrix. Its entries are looked up by distance, tile by tile, which is quicker
// than reading a stored matrix from memory, and its form a·I + b·RRᵀ takes 28 operations a pair instead
// of 36.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

// What one source does to a vector of targets.
template <typename T>
struct PairEntry {
  Pack<T> isotropic;
  Pack<T> radial;
  Vector<T> offset[3];
};

template <typename T, int... kLane>
WAVESCATTER_INLINE Vector<T> gather(const T* table, const Index* rows,
                                    std::integer_sequence<int, kLane...> /*all*/) {
  return Vector<T>{table[rows[kLane]]...};
}

template <typename T, bool kReal>
WAVESCATTER_INLINE void look_up(const PairOperands<T>& operands, Index targets, Index source,
                                PairEntry<T>& entry) {
  Vector<T> square = {};
  WAVESCATTER_UNROLL
  for (int c = 0; c < 3; c++) {
    entry.offset[c] = load(operands.positions[c] + targets) - operands.positions[c][source];
    square += entry.offset[c] * entry.offset[c];
  }
  constexpr auto kAll = std::make_integer_sequence<int, kLanes<T>>();
  Index rows[kLanes<T>];
  WAVESCATTER_UNROLL
  for (int lane = 0; lane < kLanes<T>; lane++) rows[lane] = 4 * static_cast<Index>(square[lane]);
  const T* green = operands.green;
  entry.isotropic.re = gather(green, rows, kAll);
  entry.radial.re = gather(green + 2, rows, kAll);
  if constexpr (!kReal) {
    entry.isotropic.im = gather(green + 1, rows, kAll);
    entry.radial.im = gather(green + 3, rows, kAll);
  }
}

template <typename T, bool kReal>
WAVESCATTER_INLINE void add_fields(const PairEntry<T>* entries, Index sources, const T* re, const T* im,
                                   Index count, Pack<T>* field) {
  for (Index j = 0; j < sources; j++) {
    const PairEntry<T>& entry = entries[j];
    const Vector<T>* offset = entry.offset;
    const Pack<T> along{offset[0] * re[j] + offset[1] * re[count + j] + offset[2] * re[2 * count + j],
                        offset[0] * im[j] + offset[1] * im[count + j] + offset[2] * im[2 * count + j]};
    const Pack<T>& a = entry.isotropic;
    const Pack<T>& b = entry.radial;
    const Pack<T> radial = kReal ? Pack<T>{along.re * b.re, along.im * b.re} : times(along, b.re, b.im);
    WAVESCATTER_UNROLL
    for (int c = 0; c < 3; c++) {
      const T x = re[c * count + j];
      const T y = im[c * count + j];
      field[c] =
          kReal ? Pack<T>{field[c].re + a.re * x, field[c].im + a.re * y} : plus_product(field[c], a, x, y);
      field[c] = {field[c].re + radial.re * offset[c], field[c].im + radial.im * offset[c]};
    }
  }
}

template <typename T, bool kReal>
void sum_pairs(const PairOperands<T>& operands, Columns<T> in, Columns<T> out, const Team& team,
               const Control& control) {
  constexpr Index kSources = 48;
  constexpr int kColumns = 32;
  const Index count = operands.count;
  const auto [begin, end] = team.share(count, kLanes<T>);
  PairEntry<T> entries[kSources];
  for (int first_column = 0; first_column < in.count; first_column += kColumns) {
    const int columns = std::min(kColumns, in.count - first_column);
    for (Index targets = begin; targets < end && !control.cancelled(); targets += kLanes<T>) {
      Pack<T> totals[kColumns][3];
      for (int j = 0; j < columns; j++) totals[j][0] = totals[j][1] = totals[j][2] = Pack<T>{};
      for (Index first = 0; first < count; first += kSources) {
        const Index sources = std::min(kSources, count - first);
        for (Index j = 0; j < sources; j++) look_up<T, kReal>(operands, targets, first + j, entries[j]);
        for (int j = 0; j < columns; j++) {
          Pack<T> field[3] = {};
          add_fields<T, kReal>(entries, sources, in.re(first_column + j) + first,
                               in.im(first_column + j) + first, count, field);
          WAVESCATTER_UNROLL
          for (int c = 0; c < 3; c++) totals[j][c] = totals[j][c] + field[c];
        }
      }
      const size_t bytes = std::min<Index>(kLanes<T>, end - targets) * sizeof(T);
      for (int j = 0; j < columns; j++) {
        for (int c = 0; c < 3; c++) {
          std::memcpy(out.re(first_column + j) + c * count + targets, &totals[j][c].re, bytes);
          std::memcpy(out.im(first_column + j) + c * count + targets, &totals[j][c].im, bytes);
        }
      }
    }
  }
}

template <typename T>
void pair_product(const PairOperands<T>& operands, Columns<T> in, Columns<T> out, const Team& team,
                  const Control& control) {
  (operands.real_part ? sum_pairs<T, true> : sum_pairs<T, false>)(operands, in, out, team, control);
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
