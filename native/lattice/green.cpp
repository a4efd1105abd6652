#include "lattice/green.h"

#include <cmath>

namespace wavescatter {
namespace {

// g(t) − i f(t) = exp(it) E₁(it), with f and g the auxiliary functions of the sine and cosine integrals. They
// do not oscillate, so they keep the digits that differences of Si and Ci would lose.
Complex auxiliary(double t) {
  constexpr double kSeriesLimit = 4;
  constexpr double kEuler = 0.57721566490153286061;
  const Complex z(0, t);
  if (t < kSeriesLimit) {
    Complex sum = -kEuler - std::log(z);
    Complex term = -1;
    for (int n = 1; n < 40; n++) {
      term *= -z / static_cast<double>(n);
      sum += term / static_cast<double>(n);
    }
    return std::exp(z) * sum;
  }
  Complex tail = 0;
  for (int n = 6 + static_cast<int>(240 / t); n > 0; n--) {
    const Complex denominator = z + (2.0 * n + 1) - tail;
    tail = std::conj(denominator) * (n * n / std::norm(denominator));
  }
  return 1.0 / (z + 1.0 - tail);
}

// R·u(R) and its first two derivatives, where u is the scalar Green function.
struct Radial {
  Complex value;
  Complex slope;
  Complex curvature;
};

GreenEntry entry_at(double r, double kd, bool filtered) {
  const Complex wave = std::polar(1.0, kd * r);
  Radial w{wave, Complex(0, kd) * wave, -kd * kd * wave};
  double contact = 0;
  if (filtered) {
    // The filter subtracts F/π, F = sin(kR)(Ci₊ − Ci₋) + cos(kR)(π − Si₊ − Si₋) at (π ± kd)R.
    const Complex cutoff = std::polar(1.0, -kPi * r);
    const Complex above = cutoff * auxiliary((kPi + kd) * r);
    const Complex below = cutoff * auxiliary((kPi - kd) * r);
    const double sine = -cutoff.imag();
    const double cosine = cutoff.real();
    const double value = -(above + below).imag();
    const double slope = -kd * (above - below).real() - 2 * sine / r;
    const double curvature = -kd * kd * value + 2 * (sine - kPi * r * cosine) / (r * r);
    w = {w.value - value / kPi, w.slope - slope / kPi, w.curvature - curvature / kPi};
    contact = 2 * (sine - kPi * r * cosine) / (3 * kPi * r * r * r);
  }
  const Complex u = w.value / r;
  const Complex du = (w.slope - u) / r;
  const Complex ddu = (w.curvature - 2.0 * du) / r;
  return {kd * kd * u + du / r + contact, (ddu - du / r) / (r * r)};
}

}  // namespace

std::vector<GreenEntry> green_table(const Box& box, GreenWave wave, const Executor& executor) {
  require(wave.kd > 0 && wave.decay >= 0 && (!wave.filtered || wave.kd < kPi),
          "kd must be above 0, and below pi for the filtered tensor");
  Index size = 1;
  for (const Index cells : box) size += (cells - 1) * (cells - 1);
  std::vector<GreenEntry> table(size);
  constexpr Index kEntriesWorthAThread = 2000;
  executor.parallel(size / kEntriesWorthAThread, [&](const Team& team) {
    const auto [begin, end] = team.share(size);
    for (Index square = std::max<Index>(begin, 1); square < end && !executor.control().cancelled();
         square++) {
      const double r = std::sqrt(static_cast<double>(square));
      const GreenEntry entry = entry_at(r, wave.kd, wave.filtered);
      const double damping = std::exp(-wave.decay * r);
      table[square] = {damping * entry.isotropic, damping * entry.radial};
    }
  });
  return table;
}

}  // namespace wavescatter
