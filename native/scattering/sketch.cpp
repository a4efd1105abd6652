#include "scattering/sketch.h"

#include <cmath>
#include <numeric>
#include <random>

#include "dense/block_algebra.h"

namespace wavescatter {
namespace {

constexpr Index kRows = 4096;
constexpr double kMargin = 1.05;

// One column's real and imaginary parts, folded.
using Folded = std::vector<double>;

// Each stretch of kRows rows lands at an offset of its own, which keeps the loop contiguous.
void fold(Columns<double> columns, const std::vector<double>& row_weights, std::vector<Folded>& sums) {
  // NOLINTNEXTLINE(cert-msc32-c,cert-msc51-cpp): every column must meet the same signs.
  std::mt19937_64 random;
  std::vector<double> factors(kRows);
  for (Index first = 0; first < columns.pitch; first += kRows) {
    const Index rows = std::min(kRows, columns.pitch - first);
    const Index offset = first == 0 ? 0 : static_cast<Index>(random() % kRows);
    for (Index i = 0; i < rows; i++) {
      const double sign = 1 - static_cast<double>(random() & 2);
      factors[i] = row_weights.empty() ? sign : sign * std::sqrt(row_weights[first + i]);
    }
    const Index wrap = std::min(rows, kRows - offset);
    for (int part = 0; part < 2 * columns.count; part++) {
      const double* from = columns.data + part * columns.pitch + first;
      double* to = sums[part / 2].data() + part % 2 * kRows;
      for (Index i = 0; i < wrap; i++) to[offset + i] += factors[i] * from[i];
      for (Index i = wrap; i < rows; i++) to[i - wrap] += factors[i] * from[i];
    }
  }
}

}  // namespace

Sketch::Sketch(Index pitch, int columns)
    : exact_(pitch <= kRows), folded_(exact_ ? pitch : pitch_for(kRows), columns), norms_(columns) {}

double Sketch::bytes_per_column(double rows) {
  return 2 * sizeof(float) * std::min(rows, static_cast<double>(pitch_for(kRows)));
}

void Sketch::store(int column, double* values) const {
  *std::copy_n(folded_.re(column), 2 * folded_.pitch, values) = norms_[column];
}

void Sketch::restore(int column, const double* values) {
  std::copy_n(values, 2 * folded_.pitch, folded_.re(column));
  norms_[column] = values[2 * folded_.pitch];
}

void Sketch::set(int first, Columns<double> columns, const std::vector<double>& row_weights) {
  std::vector<Folded> sums(columns.count, Folded(2 * kRows));
  fold(columns, row_weights, sums);
  for (int j = 0; j < columns.count; j++) {
    const Folded& sum = sums[j];
    const double norm = std::sqrt(std::inner_product(sum.begin(), sum.end(), sum.begin(), 0.0));
    norms_[first + j] = norm;
    for (Index i = 0; i < std::min(kRows, folded_.pitch) && norm > 0; i++) {
      folded_.re(first + j)[i] = static_cast<float>(sum[i] / norm);
      folded_.im(first + j)[i] = static_cast<float>(sum[kRows + i] / norm);
    }
  }
}

Matrix Sketch::gram(const Executor& executor) const {
  Matrix gram = inner_products<float>(folded_, folded_, executor).hermitian();
  const double margin = exact_ ? 1 : kMargin * kMargin;
  for (int j = 0; j < gram.columns; j++) {
    for (int i = 0; i < gram.rows; i++) gram(i, j) *= margin * norms_[i] * norms_[j];
  }
  return gram;
}

}  // namespace wavescatter
