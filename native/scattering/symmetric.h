#pragma once

#include <array>

#include "runtime/scalars.h"

namespace wavescatter {

// A complex symmetric 3 by 3 matrix: xx, yy, zz, xy, xz, yz.
struct Symmetric {
  std::array<Complex, 6> entries{};

  static constexpr int at(int row, int column) { return row == column ? row : 2 + row + column; }
  Complex operator()(int row, int column) const { return entries[at(row, column)]; }
  Complex mean_diagonal() const { return (entries[0] + entries[1] + entries[2]) / 3.0; }
};

inline Symmetric operator+(Symmetric a, const Symmetric& b) {
  for (int i = 0; i < 6; i++) a.entries[i] += b.entries[i];
  return a;
}

inline Symmetric operator*(Complex factor, Symmetric a) {
  for (Complex& entry : a.entries) entry = times(factor, entry);
  return a;
}

inline Complex reciprocal(Complex z) { return std::conj(z) / std::norm(z); }

inline Symmetric inverse(const Symmetric& a) {
  const auto [xx, yy, zz, xy, xz, yz] = a.entries;
  const Symmetric cofactors{{times(yy, zz) - times(yz, yz), times(xx, zz) - times(xz, xz),
                             times(xx, yy) - times(xy, xy), times(xz, yz) - times(xy, zz),
                             times(xy, yz) - times(xz, yy), times(xy, xz) - times(xx, yz)}};
  return reciprocal(times(xx, cofactors(0, 0)) + times(xy, cofactors(0, 1)) + times(xz, cofactors(0, 2))) *
         cofactors;
}

// The matrix with these eigenvalues along three orthonormal axes, given one after another.
inline Symmetric along_axes(const std::array<Complex, 3>& values, const double* axes) {
  Symmetric sum;
  for (int k = 0; k < 3; k++, axes += 3) {
    for (int row = 0; row < 3; row++) {
      for (int column = row; column < 3; column++)
        sum.entries[Symmetric::at(row, column)] += values[k] * (axes[row] * axes[column]);
    }
  }
  return sum;
}

}  // namespace wavescatter
