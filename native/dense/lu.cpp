#include "dense/lu.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "dense/blas.h"
#include "runtime/blas_threads.h"

using Complex = std::complex<double>;

extern "C" {
void zgeequb_(const int* m, const int* n, const Complex* a, const int* lda, double* r, double* c,
              double* rowcnd, double* colcnd, double* amax, int* info);
void zgetrf_(const int* m, const int* n, Complex* a, const int* lda, int* ipiv, int* info);
void zgetrs_(const char* trans, const int* n, const int* nrhs, const Complex* a, const int* lda,
             const int* ipiv, Complex* b, const int* ldb, int* info, size_t trans_length);
void zlaswp_(const int* n, Complex* a, const int* lda, const int* k1, const int* k2, const int* ipiv,
             const int* incx);
void ztrsm_(const char* side, const char* uplo, const char* trans, const char* diag, const int* m,
            const int* n, const Complex* alpha, const Complex* a, const int* lda, Complex* b, const int* ldb);
}

namespace wavescatter::dense {
namespace {

// A LAPACK call cannot be interrupted, so none is given more complex multiplications than this per thread.
constexpr double kWorkPerCall = 2e9;
// With fewer rows of a square matrix than this, a thread waits for the others longer than it works.
constexpr double kRowsPerThread = 64;
constexpr int kPanelWidth = 256;

// As many threads as suit the factorisation that takes `work` multiplications.
std::optional<ThreadedBlas> threads_for(double work, int most) {
  const int threads = std::min(most, static_cast<int>(std::cbrt(3 * work) / kRowsPerThread));
  if (threads <= 1) return std::nullopt;
  return std::optional<ThreadedBlas>(std::in_place, threads);
}

int columns_per_call(double work_per_column, int threads) {
  return static_cast<int>(std::clamp(kWorkPerCall * threads / work_per_column, 16.0, 1e6));
}

// Unit numbers whose phases follow no pattern that a physical mode could be orthogonal to.
Complex scrambled_phase(size_t index) {
  const auto position = static_cast<double>(index % 100003);
  return std::polar(1.0, std::fmod(position * position * M_SQRT2, 2 * M_PI));
}

[[noreturn]] void throw_singular() {
  throw SingularSystem("The linear system is singular to working precision, so it has no unique solution.");
}

void scale_rows(std::vector<Complex>& columns, const std::vector<double>& scales) {
  if (scales.empty()) return;
  for (size_t i = 0; i < columns.size(); ++i) columns[i] *= scales[i % scales.size()];
}

}  // namespace

SquareMatrix::SquareMatrix(int size) : size_(size) {
  require(size >= 1 && size <= 1 << 24, "the size of a matrix must be from 1 to 2^24");
  entries_ = Buffer<Complex>(Index{size} * size);
}

Lu::Lu(SquareMatrix matrix, Scaling scaling, Control& control)
    : factors_(std::move(matrix)), pivots_(factors_.size()) {
  if (scaling == Scaling::kBalanced) balance();
  factorise(control);
  estimate_condition();
}

void Lu::balance() {
  const int n = size();
  row_scales_.resize(n);
  column_scales_.resize(n);
  double row_ratio = 0;
  double column_ratio = 0;
  double largest = 0;
  int info = 0;
  zgeequb_(&n, &n, factors_.data(), &n, row_scales_.data(), column_scales_.data(), &row_ratio, &column_ratio,
           &largest, &info);
  if (info != 0) throw_singular();
  for (int column = 0; column < n; ++column) {
    Complex* entries = factors_.at(0, column);
    for (int row = 0; row < n; ++row) entries[row] = entries[row] * row_scales_[row] * column_scales_[column];
  }
}

// Eliminates panel after panel until what remains fits one call.
void Lu::factorise(Control& control) {
  const int n = size();
  for (int first = 0; first < n;) {
    const double remaining = n - first;
    const bool fits = std::pow(remaining, 3) / 3 <= kWorkPerCall * control.threads();
    const int width = fits ? n - first : kPanelWidth;
    eliminate(first, width, control);
    first += width;
    control.set_progress(1 - std::pow(1 - static_cast<double>(first) / n, 3));
  }
}

void Lu::eliminate(int first, int width, Control& control) {
  const int n = size();
  const int rows = n - first;
  const int next = first + width;
  const int first_pivot = first + 1;
  const int step = 1;
  control.throw_if_cancelled();
  {
    const auto blas = threads_for(static_cast<double>(rows) * width * width / 3, control.threads());
    int info = 0;
    zgetrf_(&rows, &width, factors_.at(first, first), &n, &pivots_[first], &info);
    if (info != 0) throw_singular();
    for (int row = first; row < next; ++row) pivots_[row] += first;
    zlaswp_(&first, factors_.at(0, 0), &n, &first_pivot, &next, pivots_.data(), &step);
  }
  const Complex one = 1;
  const Complex minus_one = -1;
  const int below = n - next;
  const double work_per_column = static_cast<double>(rows) * width;
  const int stride = columns_per_call(work_per_column, control.threads());
  for (int column = next; column < n; column += stride) {
    control.throw_if_cancelled();
    const int count = std::min(stride, n - column);
    const auto blas = threads_for(work_per_column * count, control.threads());
    zlaswp_(&count, factors_.at(0, column), &n, &first_pivot, &next, pivots_.data(), &step);
    ztrsm_("L", "L", "N", "U", &width, &count, &one, factors_.at(first, first), &n,
           factors_.at(first, column), &n);
    zgemm_("N", "N", &below, &count, &width, &minus_one, factors_.at(next, first), &n,
           factors_.at(first, column), &n, &one, factors_.at(next, column), &n, 1, 1);
  }
}

// The growth of one scrambled vector. zgecon would be sharper, but reads the factors about ten times.
void Lu::estimate_condition() {
  std::vector<Complex> probe(size());
  for (int row = 0; row < size(); ++row) probe[row] = scrambled_phase(row);
  substitute(probe.data(), 1, 1);
  double growth = 0;
  double largest_pivot = 0;
  for (int row = 0; row < size(); ++row) {
    growth += std::norm(probe[row]);
    largest_pivot = std::max(largest_pivot, std::abs(*factors_.at(row, row)));
  }
  condition_ = std::sqrt(growth) * largest_pivot;
  if (!(condition_ < 0.1 / std::numeric_limits<double>::epsilon())) throw_singular();
}

void Lu::substitute(Complex* columns, int count, int threads) const {
  const int n = size();
  const auto blas = threads_for(static_cast<double>(n) * n * (count - 1), threads);
  int info = 0;
  zgetrs_("N", &n, &count, factors_.data(), &n, pivots_.data(), columns, &n, &info, 1);
}

void Lu::solve(std::vector<Complex>& columns, Control& control) const {
  const size_t n = size();
  require(columns.size() % n == 0, "each right-hand side must be as long as the matrix");
  const size_t count = columns.size() / n;
  const size_t stride = columns_per_call(static_cast<double>(n * n), control.threads());
  scale_rows(columns, row_scales_);
  for (size_t first = 0; first < count; first += stride) {
    control.throw_if_cancelled();
    control.set_progress(static_cast<double>(first) / static_cast<double>(count));
    substitute(&columns[first * n], static_cast<int>(std::min(stride, count - first)), control.threads());
  }
  scale_rows(columns, column_scales_);
}

double time_bare_lapack(int size, int threads) {
  SquareMatrix matrix(size);
  for (int column = 0; column < size; ++column) {
    for (int row = 0; row < size; ++row) *matrix.at(row, column) = scrambled_phase(row + size_t{7} * column);
    *matrix.at(column, column) += size;
  }
  std::vector<Complex> right(size, 1.0);
  std::vector<int> pivots(size);
  const int count = 1;
  int info = 0;
  const ThreadedBlas blas(threads);
  const auto start = std::chrono::steady_clock::now();
  zgesv_(&size, &count, matrix.at(0, 0), &size, pivots.data(), right.data(), &size, &info);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace wavescatter::dense
