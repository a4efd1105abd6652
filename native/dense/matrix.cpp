#include "dense/matrix.h"

#include <algorithm>
#include <cmath>

#include "dense/blas.h"
#include "runtime/tuning.h"

namespace wavescatter {
namespace {

constexpr int kPanel = 32;
constexpr int kColumnsPerStep = 128;

template <typename T>
Spectrum<T> descending(std::vector<double> values, MatrixOf<T> vectors) {
  std::reverse(values.begin(), values.end());
  for (int j = 0, last = vectors.columns - 1; j < last - j; j++) {
    std::swap_ranges(vectors.column(j), vectors.column(j + 1), vectors.column(last - j));
  }
  return {std::move(values), std::move(vectors)};
}

// Calls step(first, count) for slices that cover 0..columns, until cancelled.
template <typename Step>
void for_column_slices(int columns, const Executor& executor, const Step& step) {
  executor.parallel(ceil_div(columns, kPanel), [&](const Team& team) {
    const auto [begin, end] = team.share(columns);
    for (Index first = begin; first < end && !executor.control().cancelled(); first += kColumnsPerStep) {
      step(static_cast<int>(first), static_cast<int>(std::min<Index>(kColumnsPerStep, end - first)));
    }
  });
}

}  // namespace

Matrix identity(int size) { return diagonal(std::vector<double>(size, 1)); }

Matrix diagonal(const std::vector<double>& entries) {
  const int size = static_cast<int>(entries.size());
  Matrix result(size, size);
  for (int i = 0; i < size; i++) result(i, i) = entries[i];
  return result;
}

Matrix to_complex(const RealMatrix& a) {
  Matrix result(a.rows, a.columns);
  std::copy(a.values.begin(), a.values.end(), result.values.begin());
  return result;
}

RealMatrix real_part(const Matrix& a) {
  RealMatrix result(a.rows, a.columns);
  std::transform(a.values.begin(), a.values.end(), result.values.begin(), [](Complex z) { return z.real(); });
  return result;
}

Matrix transpose(const Matrix& a) {
  Matrix result(a.columns, a.rows);
  for (int j = 0; j < a.columns; j++) {
    for (int i = 0; i < a.rows; i++) result(j, i) = a(i, j);
  }
  return result;
}

Matrix adjoint(const Matrix& a) {
  Matrix result = transpose(a);
  for (Complex& value : result.values) value = std::conj(value);
  return result;
}

Matrix operator*(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.columns);
  if (a.values.size() * b.columns <= tuning::kLargestProductWithoutBlas) {
    for (int j = 0; j < b.columns; j++) {
      for (int k = 0; k < a.columns; k++) {
        for (int i = 0; i < a.rows; i++) result(i, j) += times(a(i, k), b(k, j));
      }
    }
    return result;
  }
  blas::gemm<Complex>('N', 'N', a.rows, b.columns, a.columns, a.column(0), a.rows, b.column(0), b.rows, 0,
                      result.column(0), a.rows);
  return result;
}

Matrix multiply(const Matrix& a, const Matrix& b, const Executor& executor) {
  Matrix result(a.rows, b.columns);
  for_column_slices(b.columns, executor, [&](int first, int count) {
    blas::gemm<Complex>('N', 'N', a.rows, count, a.columns, a.column(0), a.rows, b.column(first), b.rows, 0,
                        result.column(first), a.rows);
  });
  return result;
}

Matrix operator*(Complex factor, Matrix a) {
  for (Complex& value : a.values) value = times(value, factor);
  return a;
}

Matrix operator+(Matrix a, const Matrix& b) {
  for (size_t i = 0; i < a.values.size(); i++) a.values[i] += b.values[i];
  return a;
}

Matrix operator-(Matrix a, const Matrix& b) {
  for (size_t i = 0; i < a.values.size(); i++) a.values[i] -= b.values[i];
  return a;
}

void place(const Matrix& part, Matrix& whole, int row, int column) {
  for (int j = 0; j < part.columns; j++)
    std::copy_n(part.column(j), part.rows, whole.column(column + j) + row);
}

bool is_finite(const Matrix& a) {
  return std::all_of(a.values.begin(), a.values.end(), [](Complex z) { return std::isfinite(std::norm(z)); });
}

std::optional<Matrix> solve(Matrix a, Matrix b) {
  if (!is_finite(a)) return std::nullopt;
  int info = 0;
  if (a.rows == 1) {
    b = 1.0 / a(0, 0) * std::move(b);
  } else {
    std::vector<int> pivots(a.rows);
    zgesv_(&a.rows, &b.columns, a.column(0), &a.rows, pivots.data(), b.column(0), &b.rows, &info);
  }
  if (info != 0 || !is_finite(b)) return std::nullopt;
  return b;
}

std::vector<double> column_norms(const Matrix& gram, const Matrix& c) {
  const Matrix weighted = gram * c;
  std::vector<double> norms(c.columns);
  for (int j = 0; j < c.columns; j++) {
    double square = 0;
    for (int i = 0; i < c.rows; i++) square += (std::conj(c(i, j)) * weighted(i, j)).real();
    norms[j] = std::sqrt(std::abs(square));
  }
  return norms;
}

Spectrum<Complex> hermitian_spectrum(Matrix a) {
  const int size = a.rows;
  if (size == 1) return {{a(0, 0).real()}, identity(1)};
  const int work_size = (kPanel + 1) * size;
  std::vector<double> values(size);
  std::vector<Complex> work(work_size);
  std::vector<double> real_work(3 * values.size());
  int info = 0;
  zheev_("V", "U", &size, a.column(0), &size, values.data(), work.data(), &work_size, real_work.data(), &info,
         1, 1);
  if (info != 0) throw std::runtime_error("an eigenvalue iteration did not converge");
  return descending(std::move(values), std::move(a));
}

// The stages of LAPACK's dsyevd, called one by one because the whole cannot be interrupted.
Spectrum<double> symmetric_spectrum(RealMatrix a, const Executor& executor) {
  const int size = a.rows;
  std::vector<double> values(size);
  std::vector<double> beside(size);
  std::vector<double> reflectors(size);
  RealMatrix panel(size, kPanel);
  for (int first = 0; first < size; first += kPanel) {
    executor.control().throw_if_cancelled();
    const int remaining = size - first;
    const int width = std::min(kPanel, remaining);
    const int rest = remaining - width;
    dlatrd_("L", &remaining, &width, &a(first, first), &size, &beside[first], &reflectors[first],
            panel.column(0), &size, 1);
    if (rest > 0) {
      const double minus_one = -1;
      const double one = 1;
      dsyr2k_("L", "N", &rest, &width, &minus_one, &a(first + width, first), &size, &panel(width, 0), &size,
              &one, &a(first + width, first + width), &size, 1, 1);
    }
    for (int j = first; j < first + width; j++) values[j] = a(j, j);
  }

  RealMatrix vectors(size, size);
  int info = 0;
  {
    std::vector<double> work(1 + (4 + static_cast<size_t>(size)) * size);
    std::vector<int> integer_work(3 + 5 * static_cast<size_t>(size));
    const int work_size = static_cast<int>(work.size());
    const int integer_size = static_cast<int>(integer_work.size());
    dstedc_("I", &size, values.data(), beside.data(), vectors.column(0), &size, work.data(), &work_size,
            integer_work.data(), &integer_size, &info, 1);
  }
  if (info != 0) throw std::runtime_error("an eigenvalue iteration did not converge");

  constexpr int kWorkSize = 128 * kColumnsPerStep;
  std::vector<double> work(kWorkSize);
  // dormtr writes to its reflectors while it runs, so threads cannot share them.
  for_column_slices(size, Executor(executor.control(), 1), [&](int first, int count) {
    dormtr_("L", "L", "N", &size, &count, a.column(0), &size, reflectors.data(), vectors.column(first), &size,
            work.data(), &kWorkSize, &info, 1, 1, 1);
  });
  return descending(std::move(values), std::move(vectors));
}

Orthonormaliser orthonormaliser(const Spectrum<Complex>& gram, int rank, double floor) {
  const int size = gram.vectors.rows;
  Orthonormaliser result{Matrix(size, rank), Matrix(rank, size)};
  for (int j = 0; j < rank; j++) {
    const double length = std::sqrt(std::max(gram.values[j], floor));
    for (int i = 0; i < size; i++) {
      result.to_basis(i, j) = gram.vectors(i, j) / length;
      result.from_basis(j, i) = std::conj(gram.vectors(i, j)) * length;
    }
  }
  return result;
}

}  // namespace wavescatter
