#pragma once

#include <cmath>
#include <complex>

namespace wavescatter {

using Complex = std::complex<double>;

constexpr double kPi = 3.14159265358979323846;
constexpr Complex kI(0, 1);

// The product without the standard's recovery of infinities, which costs a branch.
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

inline Complex times_i(Complex a) { return {-a.imag(), a.real()}; }
inline Complex phasor(double phase) { return {std::cos(phase), std::sin(phase)}; }

}  // namespace wavescatter
