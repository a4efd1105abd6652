#pragma once

#include <complex>
#include <optional>
#include <vector>

#include "runtime/executor.h"
#include "runtime/scalars.h"

namespace wavescatter {

// Column-major, and small beside the vectors of a lattice.
template <typename T>
struct MatrixOf {
  int rows = 0;
  int columns = 0;
  std::vector<T> values;

  MatrixOf() = default;
  MatrixOf(int height, int width)
      : rows(height), columns(width), values(static_cast<size_t>(height) * width) {}

  T& operator()(int row, int column) { return values[row + static_cast<size_t>(rows) * column]; }
  const T& operator()(int row, int column) const { return values[row + static_cast<size_t>(rows) * column]; }
  T* column(int index) { return values.data() + static_cast<size_t>(rows) * index; }
  const T* column(int index) const { return values.data() + static_cast<size_t>(rows) * index; }
};

using Matrix = MatrixOf<Complex>;
using RealMatrix = MatrixOf<double>;

Matrix identity(int size);
Matrix diagonal(const std::vector<double>& entries);
Matrix to_complex(const RealMatrix& a);
RealMatrix real_part(const Matrix& a);
Matrix transpose(const Matrix& a);
Matrix adjoint(const Matrix& a);
Matrix operator*(const Matrix& a, const Matrix& b);
Matrix operator*(Complex factor, Matrix a);
Matrix operator+(Matrix a, const Matrix& b);
Matrix operator-(Matrix a, const Matrix& b);

// a·b for large matrices: threaded, and stopped by cancellation.
Matrix multiply(const Matrix& a, const Matrix& b, const Executor& executor);

// Copies `part` into `whole` with its first entry at (row, column).
void place(const Matrix& part, Matrix& whole, int row, int column);

// a⁻¹b, or nothing if that is not finite.
std::optional<Matrix> solve(Matrix a, Matrix b);

bool is_finite(const Matrix& a);

// The norm of each column of X·c, given the Gram matrix XᴴX.
std::vector<double> column_norms(const Matrix& gram, const Matrix& c);

// Eigenvalues in descending order, and their vectors as columns.
template <typename T>
struct Spectrum {
  std::vector<double> values;
  MatrixOf<T> vectors;
};

Spectrum<Complex> hermitian_spectrum(Matrix a);

// For matrices of any size: stopped by cancellation.
Spectrum<double> symmetric_spectrum(RealMatrix a, const Executor& executor);

// X = (X·to_basis)·from_basis, where X·to_basis is orthonormal.
struct Orthonormaliser {
  Matrix to_basis;
  Matrix from_basis;
};

// From the spectrum of XᴴX, keeping its first `rank` directions. Eigenvalues are raised to `floor`, which
// keeps the factorisation exact where rounding hides a direction; that column of the basis is then shorter
// than 1.
Orthonormaliser orthonormaliser(const Spectrum<Complex>& gram, int rank, double floor);

}  // namespace wavescatter
