#pragma once

#include <complex>
#include <vector>

#include "runtime/buffer.h"
#include "runtime/control.h"

namespace wavescatter::dense {

// A column-major complex matrix. Its pages are mapped when first written, by the threads that fill it.
class SquareMatrix {
 public:
  explicit SquareMatrix(int size);

  int size() const { return size_; }
  std::complex<double>* at(size_t row, size_t column) { return entries_.data() + row + column * size_; }
  const std::complex<double>* data() const { return entries_.data(); }

 private:
  int size_;
  Buffer<std::complex<double>> entries_;
};

// Balancing scales rows and columns by powers of two, so that units alone cannot make a system look singular.
enum class Scaling { kAsGiven, kBalanced };

// LU factors with row pivoting. Any number of threads may solve with them at once.
class Lu {
 public:
  // Throws SingularSystem if a solution would have no correct digit.
  Lu(SquareMatrix matrix, Scaling scaling, Control& control);

  int size() const { return factors_.size(); }
  // An order-of-magnitude estimate of the condition number, after any balancing.
  double condition() const { return condition_; }
  // Overwrites consecutive right-hand sides with their solutions.
  void solve(std::vector<std::complex<double>>& columns, Control& control) const;

 private:
  void balance();
  void factorise(Control& control);
  void eliminate(int first, int width, Control& control);
  void estimate_condition();
  void substitute(std::complex<double>* columns, int count, int threads) const;

  SquareMatrix factors_;
  std::vector<int> pivots_;
  std::vector<double> row_scales_;
  std::vector<double> column_scales_;
  double condition_ = 1;
};

// Seconds that LAPACK's zgesv alone takes on a full matrix of this size: the yardstick of the benchmarks.
double time_bare_lapack(int size, int threads);

}  // namespace wavescatter::dense
