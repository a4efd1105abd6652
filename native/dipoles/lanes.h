#pragma once

// Arithmetic on four field points at once.

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "dipoles/scalars.h"
#include "simd/kernels.h"

#define WAVESCATTER_LANEWISE inline __attribute__((always_inline))

namespace wavescatter::dipoles {

constexpr int kLanes = 4;

// NOLINTNEXTLINE(modernize-use-using): the attribute belongs to a typedef.
typedef double Reals __attribute__((vector_size(kLanes * sizeof(double))));
using Points = std::array<Reals, 3>;

struct Complexes {
  Reals re;
  Reals im;

  WAVESCATTER_LANEWISE Complex lane(size_t index) const { return {re[index], im[index]}; }
};

WAVESCATTER_LANEWISE Complexes operator+(const Complexes& a, const Complexes& b) {
  return {a.re + b.re, a.im + b.im};
}
WAVESCATTER_LANEWISE Complexes operator-(const Complexes& a, const Complexes& b) {
  return {a.re - b.re, a.im - b.im};
}
WAVESCATTER_LANEWISE void operator+=(Complexes& a, const Complexes& b) { a = a + b; }
WAVESCATTER_LANEWISE void operator-=(Complexes& a, const Complexes& b) { a = a - b; }
WAVESCATTER_LANEWISE Complexes operator*(const Reals& a, const Complexes& b) { return {a * b.re, a * b.im}; }
WAVESCATTER_LANEWISE Complexes operator*(double a, const Complexes& b) { return {a * b.re, a * b.im}; }
WAVESCATTER_LANEWISE Complexes operator*(const Complexes& a, const Complexes& b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
WAVESCATTER_LANEWISE Complexes times_i(const Complexes& a) { return {-a.im, a.re}; }

WAVESCATTER_LANEWISE Complexes dot(const Points& u, const Complexes* v) {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

WAVESCATTER_LANEWISE std::array<Complexes, 3> cross(const Points& u, const Complexes* v) {
  return {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]};
}

template <int kCount>
WAVESCATTER_LANEWISE std::array<Complexes, kCount> in_every_lane(const Complex* values) {
  std::array<Complexes, kCount> lanes;
  for (int i = 0; i < kCount; ++i) lanes[i] = {values[i].real() - Reals{}, values[i].imag() - Reals{}};
  return lanes;
}

// The points from `first` on, of which there are `used`; the last one fills any spare lanes.
struct PointGroup {
  WAVESCATTER_LANEWISE PointGroup(const std::vector<double>& all, size_t first)
      : first(first), used(std::min<size_t>(kLanes, all.size() / 3 - first)) {
    for (size_t lane = 0; lane < kLanes; ++lane) {
      for (int a = 0; a < 3; ++a) points[a][lane] = all[3 * (first + std::min(lane, used - 1)) + a];
    }
  }

  Points points{};
  size_t first;
  size_t used;
};

// Coefficients of Σ (-x²)^j c_j.
template <int kTerms>
struct EvenSeries {
  // c_0 = 1, and c_j = c_(j-1) / (2j (2j + offset)): cos x for offset -1, and for 2n + 1 the spherical Bessel
  // function j_n(x) over its leading power.
  constexpr explicit EvenSeries(int offset) {
    for (int j = 1; j < kTerms; ++j) terms[j] = terms[j - 1] / (2 * j * (2 * j + offset));
  }

  WAVESCATTER_LANEWISE Reals operator()(const Reals& square) const {
    Reals sum = terms[kTerms - 1] - Reals{};
    for (int j = kTerms - 2; j >= 0; --j) sum = terms[j] - sum * square;
    return sum;
  }

  std::array<double, kTerms> terms{1};
};

// exp(i phase), with an error like that of rounding the phase itself, up to 7e15.
WAVESCATTER_LANEWISE Complexes phasor(const Reals& phase) {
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

#ifdef __x86_64__
template <typename Body>
__attribute__((target("avx2,fma"))) void run_with_avx2(const Body& body) {
  body();
}
#endif

// Runs a lambda, which must be marked always_inline, in AVX2 unless the lattice kernels are at the baseline.
template <typename Body>
void run_lanewise(const Body& body) {
#ifdef __x86_64__
  if (&kernel_set() != &baseline::kKernels) return run_with_avx2(body);
#endif
  body();
}

}  // namespace wavescatter::dipoles
