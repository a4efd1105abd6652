#pragma once

// Complex vectors in space, with one point in each lane.

#include "simd/vector.h"

namespace wavescatter::WAVESCATTER_LEVEL {

using Reals = Vector<double>;
using Complexes = Pack<double>;
using Points = std::array<Reals, 3>;

WAVESCATTER_INLINE void operator+=(Complexes& a, const Complexes& b) { a = a + b; }
WAVESCATTER_INLINE void operator-=(Complexes& a, const Complexes& b) { a = a - b; }
WAVESCATTER_INLINE Complexes operator*(const Reals& a, const Complexes& b) { return {a * b.re, a * b.im}; }
WAVESCATTER_INLINE Complexes operator*(double a, const Complexes& b) { return {a * b.re, a * b.im}; }
WAVESCATTER_INLINE Complexes operator*(const Complexes& a, const Complexes& b) {
  return times(a, b.re, b.im);
}
WAVESCATTER_INLINE Complexes times_i(const Complexes& a) { return {-a.im, a.re}; }

WAVESCATTER_INLINE Complexes dot(const Points& u, const Complexes* v) {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

WAVESCATTER_INLINE std::array<Complexes, 3> cross(const Points& u, const Complexes* v) {
  return {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
}

template <int kCount>
WAVESCATTER_INLINE std::array<Complexes, kCount> in_every_lane(const Complex* values) {
  std::array<Complexes, kCount> lanes;
  for (int i = 0; i < kCount; ++i) lanes[i] = {values[i].real() - Reals{}, values[i].imag() - Reals{}};
  return lanes;
}

// The last point fills any spare lanes.
WAVESCATTER_INLINE Points in_lanes(PointSpan span) {
  Points points{};
  for (Index lane = 0; lane < kLanes<double>; ++lane) {
    for (int a = 0; a < 3; ++a) points[a][lane] = span.coordinates[3 * std::min(lane, span.count - 1) + a];
  }
  return points;
}

// Writes the first `used` lanes, one after another.
template <size_t kCount>
WAVESCATTER_INLINE void store_lanes(const std::array<Complexes, kCount>& values, Index used, Complex* to) {
  for (Index lane = 0; lane < used; ++lane) {
    for (const Complexes& value : values) *to++ = {value.re[lane], value.im[lane]};
  }
}

// Coefficients of Σ (-x²)^j c_j.
template <int kTerms>
struct EvenSeries {
  // c_0 = 1, and c_j = c_(j-1) / (2j (2j + offset)): cos x for offset -1, and for 2n + 1 the spherical Bessel
  // function j_n(x) over its leading power.
  constexpr explicit EvenSeries(int offset) {
    for (int j = 1; j < kTerms; ++j) terms[j] = terms[j - 1] / (2 * j * (2 * j + offset));
  }

  WAVESCATTER_INLINE Reals operator()(const Reals& square) const {
    Reals sum = terms[kTerms - 1] - Reals{};
    for (int j = kTerms - 2; j >= 0; --j) sum = terms[j] - sum * square;
    return sum;
  }

  std::array<double, kTerms> terms{1};
};

// exp(i phase), with an error like that of rounding the phase itself, up to 7e15.
WAVESCATTER_INLINE Complexes phasor(const Reals& phase) {
  constexpr double kRounder = 0x1.8p52;
  constexpr double kPiRemainder = 1.2246467991473532e-16;
  constexpr EvenSeries<11> kCosine(-1);
  constexpr EvenSeries<11> kSinc(1);
  const Reals half_turns = (phase * M_1_PI + kRounder) - kRounder;
  const Reals odd = half_turns - 2 * ((half_turns * 0.5 + kRounder) - kRounder);
  const Reals sign = 1 - 2 * odd * odd;
  const Reals rest = phase - half_turns * M_PI - half_turns * kPiRemainder;
  return {sign * kCosine(rest * rest), sign * rest * kSinc(rest * rest)};
}

}  // namespace wavescatter::WAVESCATTER_LEVEL
