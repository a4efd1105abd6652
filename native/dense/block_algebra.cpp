#include "dense/block_algebra.h"

#include <algorithm>
#include <cmath>

#include "dense/blas.h"
#include "simd/kernels.h"

namespace wavescatter {
namespace {

// Up to this many real columns, BLAS spends more time repacking a tall operand than multiplying by it.
constexpr int kNarrow = 96;
constexpr Index kBlasRows = 1024;

Index threads_worth(Index pitch, int width_a, int width_b) {
  constexpr Index kWorkWorthAThread = 200'000;
  return std::min(pitch / kRowGroup, pitch * (width_a + 4) * (width_b + 4) / kWorkWorthAThread);
}

// Sums what stretch(first, rows, scratch, sums) adds to `sums` over all rows.
template <typename T, typename Stretch>
RealMatrix sum_over_rows(Index pitch, int height, int width, Index scratch_size, const Executor& executor,
                         const Stretch& stretch) {
  const Index threads = std::clamp<Index>(threads_worth(pitch, height, width), 1, executor.threads());
  std::vector<RealMatrix> sums(threads, RealMatrix(height, width));
  const Buffer<T> scratch(threads * scratch_size);
  executor.parallel(threads, [&](const Team& team) {
    const auto [begin, end] = team.share(pitch, kRowGroup);
    for (Index first = begin; first < end && !executor.control().cancelled(); first += kBlasRows) {
      const int rows = static_cast<int>(std::min(kBlasRows, end - first));
      stretch(first, rows, scratch.data() + team.rank * scratch_size, sums[team.rank]);
    }
  });
  for (Index t = 1; t < threads; t++) {
    for (size_t i = 0; i < sums[0].values.size(); i++) sums[0].values[i] += sums[t].values[i];
  }
  return std::move(sums[0]);
}

template <typename T>
void add_to(RealMatrix& sums, const T* values) {
  for (size_t i = 0; i < sums.values.size(); i++) sums.values[i] += values[i];
}

void mirror_upper_triangle(RealMatrix& a) {
  for (int j = 0; j < a.columns; j++) {
    for (int i = 0; i < j; i++) a(j, i) = a(i, j);
  }
}

// Each complex entry becomes the 2 by 2 block that multiplies a (real, imaginary) pair of columns.
RealMatrix as_real(const Matrix& m) {
  RealMatrix real(2 * m.rows, 2 * m.columns);
  for (int j = 0; j < m.columns; j++) {
    for (int i = 0; i < m.rows; i++) {
      real(2 * i, 2 * j) = real(2 * i + 1, 2 * j + 1) = m(i, j).real();
      real(2 * i, 2 * j + 1) = m(i, j).imag();
      real(2 * i + 1, 2 * j) = -m(i, j).imag();
    }
  }
  return real;
}

Matrix from_parts(const RealMatrix& parts, double sign) {
  Matrix result(parts.rows / 2, parts.columns / 2);
  for (int j = 0; j < result.columns; j++) {
    for (int i = 0; i < result.rows; i++) {
      result(i, j) = {parts(2 * i, 2 * j) - sign * parts(2 * i + 1, 2 * j + 1),
                      parts(2 * i, 2 * j + 1) + sign * parts(2 * i + 1, 2 * j)};
    }
  }
  return result;
}

}  // namespace

Matrix InnerProducts::bilinear() const { return from_parts(parts, 1); }
Matrix InnerProducts::hermitian() const { return from_parts(parts, -1); }

template <typename T>
InnerProducts inner_products(Columns<T> a, Columns<T> b, const Executor& executor) {
  const int height = 2 * a.count;
  const int width = 2 * b.count;
  const int pitch = static_cast<int>(a.pitch);
  const bool same = a.data == b.data && height == width;
  const bool narrow = std::max(height, width) <= kNarrow;
  const auto stretch = [&](Index first, int rows, T* scratch, RealMatrix& sums) {
    if (narrow) {
      kernels<T>().inner_products({a.data + first, pitch, rows, height}, {b.data + first, pitch, rows, width},
                                  same, sums.column(0));
      return;
    }
    if (same) {
      blas::syrk<T>(height, rows, a.data + first, pitch, scratch);
    } else {
      blas::gemm<T>('T', 'N', height, width, rows, a.data + first, pitch, b.data + first, pitch, 0, scratch,
                    height);
    }
    add_to(sums, scratch);
  };
  RealMatrix parts =
      sum_over_rows<T>(pitch, height, width, narrow ? 0 : Index{height} * width, executor, stretch);
  if (same) mirror_upper_triangle(parts);
  return {std::move(parts)};
}

template <typename T>
Matrix weighted_gram(Columns<T> a, const std::vector<double>& weights, const Executor& executor) {
  const int width = 2 * a.count;
  const Index square = Index{width} * width;
  const double largest = *std::max_element(weights.begin(), weights.end());
  if (largest == 0) return {a.count, a.count};
  const auto stretch = [&](Index first, int rows, T* scratch, RealMatrix& sums) {
    T* factors = scratch + square;
    T* scaled = factors + kBlasRows;
    for (int i = 0; i < rows; i++) factors[i] = static_cast<T>(std::sqrt(weights[first + i] / largest));
    for (int j = 0; j < width; j++) {
      const T* source = a.data + j * a.pitch + first;
      for (int i = 0; i < rows; i++) scaled[j * kBlasRows + i] = factors[i] * source[i];
    }
    blas::syrk<T>(width, rows, scaled, kBlasRows, scratch);
    add_to(sums, scratch);
  };
  RealMatrix parts =
      sum_over_rows<T>(a.pitch, width, width, square + (width + 1) * kBlasRows, executor, stretch);
  mirror_upper_triangle(parts);
  return largest * from_parts(parts, -1);
}

template <typename T>
void combine_parts(Columns<T> out, Columns<T> base, Columns<T> a, const RealMatrix& m,
                   const Executor& executor) {
  const std::vector<T> factors(m.values.begin(), m.values.end());
  const Index pitch = out.pitch;
  const bool narrow = std::min(m.rows, m.columns) <= kNarrow && m.rows <= kMostCombinedColumns;
  const bool in_place = a.data == out.data;
  const Index threads = std::clamp<Index>(threads_worth(pitch, m.rows, m.columns), 1, executor.threads());
  const Index scratch_size = narrow ? kRowGroup * m.rows : in_place ? kBlasRows * m.rows : 0;
  const Buffer<T> scratch(threads * scratch_size);
  executor.parallel(threads, [&](const Team& team) {
    const auto [begin, end] = team.share(pitch, kRowGroup);
    T* copy = scratch.data() + team.rank * scratch_size;
    for (Index first = begin; first < end && !executor.control().cancelled(); first += kBlasRows) {
      const int rows = static_cast<int>(std::min(kBlasRows, end - first));
      const T* addend = base.count > 0 ? base.data + first : nullptr;
      const T* source = a.data + first;
      T* target = out.data + first;
      if (narrow) {
        kernels<T>().combine({source, pitch, rows, m.rows}, factors.data(), m.columns, addend, target, copy);
        continue;
      }
      for (int j = 0; in_place && j < m.rows; j++)
        std::copy_n(source + j * pitch, rows, copy + j * kBlasRows);
      for (int j = 0; addend && addend != target && j < m.columns; j++) {
        std::copy_n(addend + j * pitch, rows, target + j * pitch);
      }
      blas::gemm<T>('N', 'N', rows, m.columns, m.rows, in_place ? copy : source,
                    static_cast<int>(in_place ? kBlasRows : pitch), factors.data(), m.rows, addend ? 1 : 0,
                    target, static_cast<int>(pitch));
    }
  });
}

template <typename T>
void combine(Columns<T> out, Columns<T> base, Columns<T> a, const Matrix& m, const Executor& executor) {
  combine_parts(out, base, a, as_real(m), executor);
}

template InnerProducts inner_products(Columns<float>, Columns<float>, const Executor&);
template InnerProducts inner_products(Columns<double>, Columns<double>, const Executor&);
template Matrix weighted_gram(Columns<float>, const std::vector<double>&, const Executor&);
template Matrix weighted_gram(Columns<double>, const std::vector<double>&, const Executor&);
template void combine(Columns<float>, Columns<float>, Columns<float>, const Matrix&, const Executor&);
template void combine(Columns<double>, Columns<double>, Columns<double>, const Matrix&, const Executor&);
template void combine_parts(Columns<float>, Columns<float>, Columns<float>, const RealMatrix&,
                            const Executor&);
template void combine_parts(Columns<double>, Columns<double>, Columns<double>, const RealMatrix&,
                            const Executor&);

}  // namespace wavescatter
