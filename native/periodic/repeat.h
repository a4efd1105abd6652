#pragma once

// All lengths are in cells.

#include <array>

#include "runtime/scalars.h"

namespace wavescatter::periodic {

// The images lie at whole multiples of (along_x, 0) and (shift, along_y), with the phase exp(i·bloch·R).
struct Repeat {
  double along_x;
  // 0 for a chain.
  double along_y;
  double shift;
  std::array<double, 2> bloch;

  bool is_chain() const { return along_y == 0; }
  // A length, for a chain.
  double area() const { return is_chain() ? along_x : along_x * along_y; }
  // Order (m, n) has q = (bloch[0] + m·step_x, row_start(m) + n·step_y).
  double step_x() const { return 2 * kPi / along_x; }
  double step_y() const { return 2 * kPi / along_y; }
  double row_start(double m) const { return bloch[1] - m * step_y() * shift / along_x; }
};

// How an order of wavenumber² `square` falls off away from the lattice: real if it is closed, and on the
// negative imaginary axis if it is open. One that grazes is held just closed.
inline Complex decay_of(double square, double kd) {
  constexpr double kGrazing = 1e-6;
  constexpr double kLeastStatic = 1e-8;
  const double least = kd > 0 ? kGrazing * kd : kLeastStatic;
  const double root = std::sqrt(std::abs(square - kd * kd));
  if (root < least) return least;
  return square > kd * kd ? Complex(root, 0) : Complex(0, -root);
}

// xx, xy, xz, yy, yz and zz.
using Tensor = std::array<Complex, 6>;
enum Component : int { kXX, kXY, kXZ, kYY, kYZ, kZZ, kComponents };

inline void accumulate(Tensor& sum, Complex factor, const Tensor& term) {
  for (int c = 0; c < kComponents; c++) sum[c] += times(factor, term[c]);
}

using Vector = std::array<Complex, 3>;

// The tensor times p, with xz and yz multiplied by `above` and zx and zy by `below`.
inline Vector product(const Tensor& t, const Vector& p, double above, double below) {
  const Complex z = above * p[2];
  return {times(t[kXX], p[0]) + times(t[kXY], p[1]) + times(t[kXZ], z),
          times(t[kXY], p[0]) + times(t[kYY], p[1]) + times(t[kYZ], z),
          below * (times(t[kXZ], p[0]) + times(t[kYZ], p[1])) + times(t[kZZ], p[2])};
}

// isotropic·I + radial·rrᵀ
inline Tensor radial_tensor(Complex isotropic, Complex radial, double x, double y, double z) {
  return {isotropic + radial * (x * x), radial * (x * y), radial * (x * z),
          isotropic + radial * (y * y), radial * (y * z), isotropic + radial * (z * z)};
}

}  // namespace wavescatter::periodic
